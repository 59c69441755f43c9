import type { BufferGeometry, Object3D } from 'three/webgpu';
import { cached } from '../base/cached.js';
import { CROSSED, sideOfBox } from '../clip/box-test.js';
import { type View, viewOf } from '../clip/view.js';
import { MeshCut } from '../core/cut.js';
import { norm, pointAt, subtract } from '../base/vector.js';
import type { Drawable } from './calls.js';
import { disposeStandIn, standInFor } from './internals.js';
import type { Region } from './region.js';
import type { Recipe, Source } from './source.js';
import type { Workshop } from './workshop.js';

/** All of it, none of it, or the cut. */
export type Remains = 'all' | 'none' | MeshCut;

/** One source as one object places it. It has a cut, and so takes memory, only while a plane crosses its box. */
export class Cutout {
  #source?: Source;
  #cut?: MeshCut;
  readonly #standIns = new Map<BufferGeometry, Object3D>();

  constructor(
    readonly workshop: Workshop,
    readonly object: Drawable,
  ) {}

  get source(): Source {
    return this.#source!;
  }

  /** The diagonal of its box, in the world's units. */
  get size(): number {
    const box = this.source.mesh.extent.box!;
    return norm(subtract(pointAt(box, 4), box)) * this.object.matrixWorld.getMaxScaleOnAxis();
  }

  load(recipe: Recipe): this {
    const previous = this.#source;
    this.#source = this.workshop.acquire(recipe, previous);
    if (this.#source !== previous) this.#clear();
    return this;
  }

  /** The planes that matter to it, in its own space. */
  viewIn(region: Region): View {
    return viewOf(region.encodeOptions(this.object.matrixWorld), this.source.mesh.extent);
  }

  /** Records the cut if there is one to make, and it is not the same as last time. */
  clip(region: Region, sections: boolean): Remains {
    const settled = this.#settle(region);
    sections &&= this.source.recipe.form === 'triangles';
    if (settled || sections !== !!this.#cut?.setup.stage) this.#dropCut();
    if (settled) return settled;
    this.#cut ??= new MeshCut(this.source.mesh, { sections });
    this.#cut.encode(this.workshop.encoder, region.encodeOptions(this.object.matrixWorld));
    return this.#cut;
  }

  /** Kept for as long as the source, since three.js drops the pipelines of an object with it. */
  standIn(placeholder: BufferGeometry, overrides: object): Object3D {
    return Object.assign(
      cached(this.#standIns, placeholder, () => standInFor(this.object, placeholder)),
      overrides,
    );
  }

  dispose(): void {
    this.#clear();
    if (this.#source) this.workshop.release(this.#source);
    this.#source = undefined;
  }

  #settle(region: Region): 'all' | 'none' | undefined {
    if (!this.source.mesh.primitiveCount) return 'none';
    const view = this.viewIn(region);
    const inside = !view.planes.length;
    if (!inside && view.planes.every((plane) => sideOfBox(plane, view, view.box!, 0) === CROSSED)) return undefined;
    return inside === region.keepOutside ? 'none' : 'all';
  }

  #dropCut(): void {
    const cut = this.#cut;
    if (cut) this.workshop.retire(() => cut.destroy());
    this.#cut = undefined;
  }

  #clear(): void {
    this.#dropCut();
    for (const standIn of this.#standIns.values()) this.workshop.retire(() => disposeStandIn(standIn));
    this.#standIns.clear();
  }
}
