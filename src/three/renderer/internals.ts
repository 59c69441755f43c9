// What we rely on in three.js's renderer beyond its documented interface, and how its versions differ.
import { type LightsNode, type RenderTarget, REVISION, type Vector4, type WebGPURenderer } from 'three/webgpu';
import type { Call, ClippingContext } from './calls.js';

const revision = parseInt(REVISION);
const OLDEST = 184;

export const quirks = {
  /** `polygonOffset` is not turned round for a reversed depth buffer. */
  offsetIgnoresReversedDepth: revision < 187,
  /** What the renderer keeps for an object is freed only with its material, and in r184 its uniforms never. */
  keepsDisposedObjects: revision < 186,
  /** A classic material is clipped by pixel only if it says that clip distances are not used. */
  needsHardwareClippingFlag: revision < 185,
};

/** A render pass that three.js is recording: its `RenderContext`. */
export interface Pass {
  readonly renderTarget: RenderTarget | null;
  readonly width: number;
  readonly height: number;
  readonly viewportValue: Vector4;
  stencil: boolean;
}

interface Binding {
  readonly isUniformsGroup?: true;
  readonly groupNode?: { readonly shared: boolean };
}

/** An object with a material in a pass: three.js's `RenderObject`. */
export interface Item extends Omit<Call, 'lights' | 'clipping' | 'passId'> {
  readonly lightsNode: LightsNode;
  readonly clippingContext: ClippingContext | null;
  readonly context: Pass;
  getVertexBuffers(): object[];
  getNodeBuilderState(): { readonly vertexShader: string };
  getBindings(): { readonly bindings: Binding[] }[];
  dispose(): void;
}

export interface Internals {
  readonly backend: {
    readonly isWebGPUBackend?: true;
    readonly device: GPUDevice;
    get(pass: Pass): { currentPass?: GPURenderPassEncoder; bundleEncoders?: GPURenderPassEncoder[] };
    get(binding: Binding): { buffer?: GPUBuffer };
    beginRender(pass: Pass): void;
    finishRender(pass: Pass): void;
    draw(item: Item, info: unknown): void;
  };
  readonly drawingPipeline?: object;
  readonly _objects: { createRenderObject(...args: unknown[]): Item };
  readonly _currentRenderContext: Pass;
  readonly _handleObjectFunction: unknown;
  readonly _createObjectPipeline: unknown;
}

export const internalsOf = (renderer: WebGPURenderer): Internals => renderer as unknown as Internals;

/** Why nothing that a renderer draws can be clipped, not even by pixel. */
export function obstacleIn(renderer: WebGPURenderer): string | undefined {
  const { drawingPipeline } = internalsOf(renderer);
  if (revision < OLDEST) return `three.js is r${REVISION}, but r${OLDEST} or later is needed`;
  if (drawingPipeline && 'isMeshletDrawingPipeline' in drawingPipeline) {
    return 'renderer.drawingPipeline draws meshlets in batches, which are not clipped';
  }
}
