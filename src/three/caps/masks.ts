// Caps for a pass that has no stencil, as no shadow map has. Just before it is submitted, its caps are drawn into a
// target that has one, each in the id of its object. The pass itself covers each face where it finds that id.
import { float, ivec2, screenCoordinate, textureLoad, uniform, vec2, vec4 } from 'three/tsl';
import {
  type BufferGeometry,
  DoubleSide,
  FloatType,
  Mesh,
  NearestFilter,
  type Node,
  NodeMaterial,
  RedFormat,
  RendererUtils,
  RenderTarget,
  type WebGPURenderer,
} from 'three/webgpu';
import { type Call, render } from '../calls.js';
import { drawnBy, type Pass } from '../internals.js';
import { type Cap, type Stencil, WHERE_WOUND } from './stencil.js';

function createTarget(): RenderTarget {
  const filter = { minFilter: NearestFilter, magFilter: NearestFilter };
  const target = new RenderTarget(1, 1, { format: RedFormat, type: FloatType, stencilBuffer: true, ...filter });
  target.texture.name = 'webgpu-clip cap mask';
  return target;
}

export class Masks {
  /** Whether a fragment lies on a cap of the object that is drawn. */
  readonly test: Node<'bool'>;
  readonly #unused = createTarget().texture;
  readonly #ids = textureLoad(this.#unused);
  /** With multisampling a cap must reach the pixels that it covers in part, so it is let one pixel further. */
  readonly #reach = uniform(0);
  readonly #cover = new NodeMaterial();
  /** By the target of the pass. */
  readonly #targets = new Map<RenderTarget | null, RenderTarget>();
  readonly #waiting = new Map<Pass, [Call, Cap][]>();

  constructor(
    readonly renderer: WebGPURenderer,
    readonly stencil: Stencil,
    readonly placeholder: BufferGeometry,
  ) {
    const id = uniform(0).onObjectUpdate(({ object }) => object!.id + 1);
    Object.assign(this.#cover, WHERE_WOUND, { name: 'webgpu-clip cap mask', side: DoubleSide, fog: false });
    this.#cover.fragmentNode = vec4(id, 0, 0, 1);
    this.test = [vec2(0, 0), vec2(1, 0), vec2(-1, 0), vec2(0, 1), vec2(0, -1)]
      .map((step) => float(this.#ids.load(ivec2(screenCoordinate.add(step.mul(this.#reach)))).r).equal(id))
      .reduce((any, found) => any.or(found));
  }

  /** Notes a cap of the stand-in in `call`, and makes `test` read the mask of this pass. */
  add(pass: Pass, call: Call, cap: Cap): void {
    const waiting = this.#waiting.get(pass) ?? [];
    this.#waiting.set(pass, waiting);
    waiting.push([call, cap]);
    this.#ids.value = this.#targetFor(pass).texture;
    this.#reach.value = Number((pass.renderTarget ?? this.renderer).samples > 1);
  }

  /** Draws and submits the mask of a pass, if it needs one. */
  finish(pass: Pass): void {
    const waiting = this.#waiting.get(pass);
    if (!waiting) return;
    this.#waiting.delete(pass);
    const { renderer } = this;
    const target = this.#targetFor(pass);
    target.viewport.copy(pass.viewportValue);
    const state = RendererUtils.resetRendererState(renderer, undefined!);
    renderer.setRenderTarget(target);
    // `renderObject` works only within a render, so one object is rendered, and the caps are drawn in its place.
    const pretext = new Mesh(this.placeholder, this.#cover);
    pretext.frustumCulled = false;
    pretext.layers.enableAll();
    renderer.setRenderObjectFunction((_object, scene, camera, _geometry, _material, _group, lights, clipping) => {
      for (const [call, cap] of waiting) {
        this.stencil.fill(cap, this.#cover, (material, commands) =>
          render(renderer, { ...call, scene, camera, lights, clipping, material, group: drawnBy(commands) }),
        );
      }
    });
    renderer.render(pretext, waiting[0][0].camera);
    RendererUtils.restoreRendererState(renderer, state);
  }

  dispose(): void {
    for (const target of this.#targets.keys()) this.#forget({ target });
    this.#cover.dispose();
  }

  readonly #forget = ({ target }: { target: RenderTarget | null }): void => {
    target?.removeEventListener('dispose', this.#forget);
    this.#targets.get(target)?.dispose();
    this.#targets.delete(target);
  };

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
