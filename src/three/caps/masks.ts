// Caps for a pass that has no stencil, as no shadow map has. Just before it is submitted, its caps are drawn into a
// target that has one, each in the id of its instance. The pass itself shows each cover where it finds that id.
import { attribute, ivec2, screenCoordinate, textureLoad, vec2, vec4 } from 'three/tsl';
import {
  BufferGeometry,
  type Camera,
  DoubleSide,
  Mesh,
  type Node,
  NodeMaterial,
  RendererUtils,
  RenderTarget,
} from 'three/webgpu';
import { cached } from '../../base/cached.js';
import type { Call } from '../renderer/calls.js';
import type { Driver } from '../renderer/driver.js';
import type { Pass } from '../renderer/internals.js';
import type { Changes } from '../renderer/variants.js';
import { type Cover, ID } from './covers.js';
import { type Layer, type Stencil, WHERE_WOUND } from './stencil.js';

/** With multisampling a cap must reach the pixels that it covers in part, so it is let one pixel further. */
const REACH = {
  sharp: [[0, 0]],
  multisampled: [
    [0, 0],
    [1, 0],
    [-1, 0],
    [0, 1],
    [0, -1],
  ],
};

export type Reach = keyof typeof REACH;

export interface CoveredLayer extends Omit<Layer, 'cover'> {
  readonly covers: readonly Cover[];
}

/** The layers of each plane of a pass. */
interface Waiting {
  readonly camera: Camera;
  readonly planes: (readonly CoveredLayer[])[];
}

function createTarget(): RenderTarget {
  const target = new RenderTarget(1, 1, { stencilBuffer: true });
  target.texture.name = 'webgpu-clip cap mask';
  return target;
}

export class Masks {
  /** Stands for the mask while there is none, and is what pipelines are compiled for. */
  readonly #blank = createTarget();
  readonly #ids = textureLoad(this.#blank.texture);
  readonly #writer = Object.assign(
    new NodeMaterial(),
    { name: 'webgpu-clip cap mask', side: DoubleSide, fog: false },
    WHERE_WOUND,
  );
  /** `renderObject` works only within a render, so this is rendered, and the caps are drawn in its place. */
  readonly #pretext = Object.assign(new Mesh(new BufferGeometry(), this.#writer), { frustumCulled: false });
  /** By the target of the pass. */
  readonly #targets = new Map<RenderTarget | null, RenderTarget>();
  /** For each open pass that needs a mask, outermost first. */
  readonly #waiting = new Map<Pass, Waiting>();
  #lastVersion = 1;
  #inPlaceOfPretext?: Waiting['planes'];

  constructor(
    readonly driver: Driver,
    readonly stencil: Stencil,
  ) {
    this.#writer.fragmentNode = vec4(attribute<'vec3'>(ID.name, 'vec3'), 1);
    this.#pretext.layers.enableAll();
  }

  /** Confines a cover to its caps. */
  whereMasked(reach: Reach): Changes {
    const id = attribute<'vec3'>(ID.name, 'vec3');
    const isCap: Node<'bool'> = REACH[reach]
      .map(([x, y]) => this.#ids.load(ivec2(screenCoordinate.add(vec2(x, y)))))
      .map((found) => found.rgb.distance(id).lessThan(0.5 / 255))
      .reduce((any, found) => any.or(found));
    // Every kind of material takes this step. Three.js binds the mask anew only for one that has a node as a property.
    return { properties: { clipMaskNode: this.#ids }, after: { setupClipping: () => void isCap.not().discard() } };
  }

  /** Puts the layers of one plane in the mask of a pass, and has covers read that mask from now on. */
  add(pass: Pass, camera: Camera, layers: readonly CoveredLayer[]): void {
    cached(this.#waiting, pass, (): Waiting => ({ camera, planes: [] })).planes.push(layers);
    this.#ids.value = this.#targetFor(pass).texture;
  }

  /** Draws and submits the mask of a pass, if it needs one. */
  finish(pass: Pass): void {
    const waiting = this.#waiting.get(pass);
    if (!waiting) return;
    this.#waiting.delete(pass);
    const target = this.#targetFor(pass);
    target.viewport.copy(pass.viewportValue);
    this.#renderInto(target, waiting);
    // A shadow pass can come between choosing the mask for a cap and drawing it.
    const outer = [...this.#waiting.keys()].at(-1);
    if (outer) this.#ids.value = this.#targetFor(outer).texture;
  }

  /** Has the pipelines for these layers compiled, by a render of one pixel. `compileAsync` would keep our target set. */
  async compile(camera: Camera, layers: readonly CoveredLayer[]): Promise<void> {
    this.#renderInto(this.#blank, { camera, planes: [layers] });
    await this.driver.queue.device.queue.onSubmittedWorkDone();
  }

  /** Draws the mask if the call is for the pretext. Returns whether it is. */
  takes(call: Call): boolean {
    if (call.object !== this.#pretext) return false;
    const coverWith = (covers: readonly Cover[]) => () => {
      for (const { standIn, commands } of covers) this.driver.drawInstead(call, { standIn, commands });
    };
    for (const layers of this.#inPlaceOfPretext!) {
      this.stencil.fill(
        call,
        layers.map((layer) => ({ ...layer, cover: coverWith(layer.covers) })),
      );
    }
    return true;
  }

  /** Forgets the passes that are open. */
  abandon(): void {
    this.#waiting.clear();
  }

  dispose(): void {
    for (const target of this.#targets.keys()) this.#forget({ target });
    this.#ids.value = this.#blank.texture;
    for (const part of [this.#writer, this.#blank]) part.dispose();
  }

  readonly #forget = ({ target }: { target: RenderTarget | null }): void => {
    target?.removeEventListener('dispose', this.#forget);
    this.#targets.get(target)?.dispose();
    this.#targets.delete(target);
  };

  #renderInto(target: RenderTarget, { camera, planes }: Waiting): void {
    const { renderer } = this.driver;
    const saved = RendererUtils.resetRendererState(renderer, undefined!);
    renderer.setRenderTarget(target);
    this.#inPlaceOfPretext = planes;
    try {
      renderer.render(this.#pretext, camera);
    } finally {
      RendererUtils.restoreRendererState(renderer, saved);
    }
  }

  #targetFor({ renderTarget, width, height }: Pass): RenderTarget {
    const target = this.#targets.get(renderTarget) ?? createTarget();
    if (this.#targets.has(renderTarget) && target.width === width && target.height === height) return target;
    this.#targets.set(renderTarget, target);
    renderTarget?.addEventListener('dispose', this.#forget);
    target.setSize(width, height);
    // three.js binds another texture only if its version differs, and adds one to that for a new size.
    Object.assign(target.texture, { version: (this.#lastVersion += 2) });
    this.driver.renderer.initRenderTarget(target);
    return target;
  }
}
