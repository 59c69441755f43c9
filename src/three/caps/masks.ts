// Caps for a pass that has no stencil, as no shadow map has. Just before it is submitted, its caps are drawn into a
// target that has one, each in the id of its object. The pass itself covers each face where it finds that id.
import { ivec2, screenCoordinate, textureLoad, uniform, vec2, vec4 } from 'three/tsl';
import {
  DoubleSide,
  Mesh,
  type Node,
  NodeMaterial,
  RendererUtils,
  RenderTarget,
  Vector3,
  type WebGPURenderer,
} from 'three/webgpu';
import { cached } from '../../base/cached.js';
import { callOf } from '../calls.js';
import type { Pass } from '../internals.js';
import { type Cap, cover, type Stencil } from './stencil.js';

function createTarget(): RenderTarget {
  const target = new RenderTarget(1, 1, { stencilBuffer: true });
  target.texture.name = 'webgpu-clip cap mask';
  return target;
}

/** Never black, which stands for no cap. */
const colorOfId = (id: number): Vector3 => new Vector3(...[0, 8, 16].map((shift) => (((id + 1) >> shift) & 255) / 255));

export class Masks {
  readonly #ids = textureLoad(createTarget().texture);
  /** With multisampling a cap must reach the pixels that it covers in part, so it is let one pixel further. */
  readonly #reach = uniform(0);
  /** Whether a fragment lies on a cap of the object that is drawn. */
  readonly #test: Node<'bool'>;
  readonly #writer = Object.assign(new NodeMaterial(), { name: 'webgpu-clip cap mask', side: DoubleSide, fog: false });
  /** By the target of the pass. */
  readonly #targets = new Map<RenderTarget | null, RenderTarget>();
  /** For each open pass that needs a mask, outermost first, its caps by plane. */
  readonly #waiting = new Map<Pass, Cap[][]>();

  constructor(
    readonly renderer: WebGPURenderer,
    readonly stencil: Stencil,
  ) {
    const id = uniform(new Vector3()).onObjectUpdate(({ object }) => colorOfId(object!.id));
    this.#writer.fragmentNode = vec4(id, 1);
    this.#test = [vec2(0, 0), vec2(1, 0), vec2(-1, 0), vec2(0, 1), vec2(0, -1)]
      .map((step) => this.#ids.load(ivec2(screenCoordinate.add(step.mul(this.#reach)))))
      .map((found) => found.rgb.distance(id).lessThan(0.5 / 255))
      .reduce((any, found) => any.or(found));
  }

  /** Draws caps that lie in one plane. Where they overlap, the earlier shows. */
  fill(pass: Pass, caps: Cap[]): void {
    cached(this.#waiting, pass, (): Cap[][] => []).push(caps);
    this.#readMaskOf(pass);
    for (const cap of caps) {
      const own = (cap.call.material as NodeMaterial).maskNode as Node<'bool'> | null | undefined;
      cover(this.renderer, cap, { maskNode: own ? this.#test.and(own) : this.#test });
    }
  }

  /** Draws and submits the mask of a pass, if it needs one. */
  finish(pass: Pass): void {
    const planes = this.#waiting.get(pass);
    if (!planes) return;
    this.#waiting.delete(pass);
    const target = this.#targetFor(pass);
    target.viewport.copy(pass.viewportValue);
    this.#renderInto(target, planes);
    // A shadow pass can come between choosing the mask for a cap and drawing it.
    const outer = [...this.#waiting.keys()].at(-1);
    if (outer) this.#readMaskOf(outer);
  }

  dispose(): void {
    for (const target of this.#targets.keys()) this.#forget({ target });
    this.#writer.dispose();
  }

  readonly #forget = ({ target }: { target: RenderTarget | null }): void => {
    target?.removeEventListener('dispose', this.#forget);
    this.#targets.get(target)?.dispose();
    this.#targets.delete(target);
  };

  #readMaskOf(pass: Pass): void {
    this.#ids.value = this.#targetFor(pass).texture;
    this.#reach.value = Number((pass.renderTarget ?? this.renderer).samples > 1);
  }

  #renderInto(target: RenderTarget, planes: Cap[][]): void {
    const { renderer } = this;
    const { geometry, camera } = planes[0][0].call;
    // `renderObject` works only within a render, so one object is rendered, and the caps are drawn in its place.
    const pretext = Object.assign(new Mesh(geometry, this.#writer), { frustumCulled: false });
    pretext.layers.enableAll();
    const saved = RendererUtils.resetRendererState(renderer, undefined!);
    renderer.setRenderTarget(target);
    renderer.setRenderObjectFunction((...args) => {
      const call = callOf(args);
      for (const caps of planes) {
        this.stencil.fill(caps.map((cap) => ({ ...cap, call: { ...call, object: cap.call.object }, state: {} })));
      }
    });
    renderer.render(pretext, camera);
    RendererUtils.restoreRendererState(renderer, saved);
  }

  #targetFor({ renderTarget, width, height }: Pass): RenderTarget {
    const target = this.#targets.get(renderTarget) ?? createTarget();
    if (this.#targets.has(renderTarget) && target.width === width && target.height === height) return target;
    this.#targets.set(renderTarget, target);
    renderTarget?.addEventListener('dispose', this.#forget);
    target.setSize(width, height);
    this.renderer.initRenderTarget(target);
    return target;
  }
}
