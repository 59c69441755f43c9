// All that relies on three.js beyond its documented interface. docs/three.md lists the versions tested.
//
// three.js never holds a buffer of the clipper. It is given a stand-in with a placeholder geometry, for which it sets
// the pipeline and bind groups as for any object. Only the draw command that follows is replaced.
import type { BufferGeometry, GeometryGroup, Object3D, RenderTarget, Vector4, WebGPURenderer } from 'three/webgpu';
import { wrap } from './wrap.js';

/** A render pass that three.js is recording: its `RenderContext`. */
export interface Pass {
  readonly renderTarget: RenderTarget | null;
  readonly width: number;
  readonly height: number;
  readonly viewportValue: Vector4;
  readonly stencil: boolean;
}

/** Binds vertex buffer 0 and maybe an index buffer, and draws with the pipeline that is set. */
export type Commands = (encoder: GPURenderPassEncoder) => void;

interface Backend {
  readonly isWebGPUBackend?: true;
  readonly device: GPUDevice;
  get(pass: Pass): { currentPass?: GPURenderPassEncoder; bundleEncoders?: GPURenderPassEncoder[] };
  beginRender(pass: Pass): void;
  finishRender(pass: Pass): void;
  draw(item: { context: Pass; group: { commands?: Commands } | null }, info: unknown): void;
}

const backendOf = (renderer: WebGPURenderer): Backend => renderer.backend as unknown as Backend;

/** Undefined if the renderer fell back to WebGL. */
export const deviceOf = (renderer: WebGPURenderer): GPUDevice | undefined =>
  backendOf(renderer).isWebGPUBackend && backendOf(renderer).device;

/** Given to `renderObject` with a stand-in, this group is drawn by `commands`. */
export const drawnBy = (commands: Commands): GeometryGroup & { commands: Commands } => ({
  start: 0,
  count: Infinity,
  commands,
});

export interface Listener {
  /** Every render comes through here, the nested ones of shadows and effects too. */
  render(stock: () => void): void;
  /** A pass has begun. */
  begin(pass: Pass): void;
  /** The innermost pass is still open, and will be submitted next. */
  finish(): void;
}

/** Makes `drawnBy` work, and keeps `listener` told. Returns what undoes each hook. */
export function hook(renderer: WebGPURenderer, listener: Listener): (() => void)[] {
  const backend = backendOf(renderer);
  return [
    // Not `render`, which an application may have bound before it was wrapped.
    wrap(renderer as unknown as { _renderScene(...args: unknown[]): void }, '_renderScene', (stock, ...args) =>
      listener.render(() => stock(...args)),
    ),
    wrap(backend, 'beginRender', (stock, pass) => {
      stock(pass);
      listener.begin(pass);
    }),
    wrap(backend, 'finishRender', (stock, pass) => {
      listener.finish();
      stock(pass);
    }),
    wrap(backend, 'draw', (stock, item, info) => {
      const commands = item.group?.commands;
      if (!commands) return stock(item, info);
      // Afterwards three.js takes the placeholder's buffers to be bound, so it binds those of the next real object.
      const { currentPass, bundleEncoders } = backend.get(item.context);
      const undo = (bundleEncoders ?? [currentPass!]).map((encoder) =>
        wrap(encoder, 'drawIndexed', () => void commands(encoder)),
      );
      stock(item, info);
      for (const unwrap of undo) unwrap();
    }),
  ];
}

/** An object that reads as `object` does, matrices and flags included, but for its geometry. */
export function standInFor(object: Object3D, geometry: BufferGeometry): Object3D {
  return Object.assign(Object.create(object), { geometry, _listeners: {} });
}

/** Lets three.js free the uniforms and pipelines that it keeps for a stand-in. */
export function disposeStandIn(standIn: Object3D): void {
  standIn.dispatchEvent({ type: 'dispose' } as never);
}
