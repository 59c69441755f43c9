import type { BundleGroup, GeometryGroup, Mesh, Object3D, Plane } from 'three/webgpu';
import { cached } from '../../base/cached.js';
import type { Cutter, Instance } from '../cuts/cutter.js';
import { MeshCutter } from '../cuts/mesh-cutter.js';
import { checkSettings, type Region, type Settings } from '../cuts/region.js';
import type { Call, Drawable } from '../renderer/calls.js';
import type { Driver } from '../renderer/driver.js';
import type { Library } from '../shapes/library.js';
import type { Pool } from '../shapes/pool.js';
import type { Form } from '../shapes/ranges.js';
import type { Shape } from '../shapes/shape.js';
import { capChoiceFor } from './cap-choices.js';
import { Member, type Placing } from './member.js';
import { joinSolids } from './solids.js';

/** Instances that can be cut at once. */
interface Batch {
  readonly pool: Pool;
  readonly capped: boolean;
  readonly instances: Instance[];
}

const sameItems = <Item>(a: readonly Item[], b: readonly Item[]): boolean =>
  a.length === b.length && a.every((item, i) => item === b[i]);

/** The objects of one clipping, and the cutters that their instances are divided among. */
export class Model {
  readonly members = new Map<Object3D, Member>();
  /** A copy of the planes, as three.js wants an array that stays the same. */
  readonly #planes: Plane[] = [];
  /** Each with whether it makes caps. */
  #cutters = new Map<Cutter, boolean>();
  #shapes = new Set<Shape>();
  /** Forms that a pass has drawn a mesh in, though its material has another. */
  readonly #forms = new Set<Form>();
  /** Whether an object was made visible within a frame. From then on hidden ones are cut too. */
  #cutsHidden = false;
  #solidsStale = true;
  /** The library's version when the instances were divided. Undefined if they have changed since. */
  #dividedAt?: number;

  constructor(
    readonly driver: Driver,
    readonly library: Library,
    readonly root: Object3D,
    readonly settings: Settings,
  ) {}

  add(object: Drawable): Member {
    object.traverseAncestors((above) => 'isBundleGroup' in above && Object.assign(above, { needsUpdate: true }));
    this.#solidsStale = true;
    return cached(this.members, object, () => new Member(this.library, object));
  }

  remove(member: Member): void {
    this.members.delete(member.object);
    this.#solidsStale = true;
    this.driver.queue.retire(() => {
      member.dispose();
      if (!this.members.has(member.object)) this.driver.standIns.release(member.object);
      if (!this.members.size) this.#dropCutters();
    });
  }

  /** Brings members and solids up to date. It records no work. Returns the first error of `caps`, if that is a function. */
  survey(): unknown {
    const errors: unknown[] = [];
    const visit = (object: Object3D, isShown: boolean, bundle?: BundleGroup): void => {
      isShown &&= object.visible;
      if ((object as BundleGroup).isBundleGroup) bundle = object as BundleGroup;
      const member = this.members.get(object);
      if (member) {
        member.isShown = isShown || this.#cutsHidden;
        member.bundle = bundle;
        this.#refresh(member, errors);
      }
      for (const child of object.children) visit(child, isShown, bundle);
    };
    let outerBundle: BundleGroup | undefined;
    this.root.traverseAncestors(
      (above) => (outerBundle ??= 'isBundleGroup' in above ? (above as BundleGroup) : undefined),
    );
    visit(this.root, true, outerBundle);
    if (this.#solidsStale) {
      joinSolids(this.library, this.members.values());
      this.#solidsStale = false;
      this.#dividedAt = undefined;
    }
    return errors[0];
  }

  /** The same for one member, at little cost while nothing has changed. */
  surveyFor(member: Member): void {
    for (const piece of member.pieces) this.#refresh(piece, []);
    if (this.#solidsStale) this.survey();
    for (const shape of member.solid?.shapes ?? []) this.library.refresh(shape);
  }

  /** Puts the shapes on the GPU, which is the slow part. A member that has a failure then gets it. */
  load(): void {
    for (const member of this.members.values()) member.cutFailure = undefined;
    if (this.#dividedAt === undefined) this.#shapes = new Set(this.#placings().flatMap(({ shapes }) => shapes));
    for (const shape of this.#shapes) this.library.refresh(shape);
    if (this.#dividedAt !== this.library.version) this.#divide();
    for (const shape of this.#shapes) if (shape.failure) return this.#passOnFailures();
  }

  /** Records the cuts of a frame. */
  encode(region: Region): void {
    const error = this.survey();
    if (error) this.driver.report(error);
    this.load();
    for (const cutter of this.#cutters.keys()) {
      try {
        cutter.encode(() => this.driver.queue.encoder, region);
      } catch (error) {
        for (const { owner } of cutter.instances) (owner as Member).cutFailure = error as Error;
      }
    }
  }

  /** What a member draws, which is cut anew if this frame's `encode` did not foresee it. Undefined if it is not cut. */
  surfaceOf(member: Member, group: GeometryGroup | null, form: Form, region: Region): Placing | undefined {
    if (member.reason) return undefined;
    const surface = member.surfaceOf(group, form);
    if (surface && member.isShown && this.#dividedAt !== undefined) return surface;
    if (!surface && member.surfaces.size && (form === 'triangles' || form === 'wireframe')) this.#forms.add(form);
    this.#cutsHidden ||= !member.isShown;
    // Draws that are recorded already count on what the cutters hold.
    this.#dropCutters();
    this.encode(region);
    return member.reason ? undefined : member.surfaceOf(group, form);
  }

  /** Draws a call as a `ClippingGroup` would. */
  drawByPixel(call: Call): void {
    checkSettings(this.settings);
    this.#planes.splice(0, Infinity, ...this.settings.planes);
    this.driver.drawByPixel(call, this.#planes, this.settings.clipIntersection);
    // A bundle is recorded once, and with it the planes.
    const bundle = this.members.get(call.object)?.bundle;
    if (bundle) this.driver.queue.retire(() => (bundle.needsUpdate = true));
  }

  #refresh(member: Member, errors: unknown[]): void {
    try {
      member.caps =
        (member.object as Mesh).isMesh && capChoiceFor(member.object as Mesh, this.settings.caps, member.caps);
    } catch (error) {
      member.caps = false;
      errors.push(error);
    }
    if (member.refresh(this.#forms)) this.#solidsStale = true;
  }

  #placings(): Placing[] {
    return [...this.members.values()].flatMap(({ surfaces, solid }) => [
      ...new Set([...surfaces.values(), ...(solid ? [solid] : [])]),
    ]);
  }

  #passOnFailures(): void {
    for (const { shapes, instances } of this.#placings()) {
      const failure = shapes.find((shape) => shape.failure)?.failure;
      if (failure && instances.length) (instances[0].owner as Member).cutFailure = failure;
    }
  }

  /** Cutters whose instances are still the same are kept. */
  #divide(): void {
    // Filling a pool can dissolve another, so all are filled first.
    for (const shape of this.#shapes) this.library.poolOf(shape);
    const batches: Batch[] = [];
    for (const placing of this.#placings()) {
      for (const instance of placing.instances) {
        const pool = this.library.poolOf(instance.shape);
        const capped = (instance.owner as Member).solid === placing;
        if (pool) batches.push({ pool, capped, instances: [instance] });
        else instance.cutter = undefined;
      }
    }
    const previous = this.#cutters;
    this.#cutters = new Map();
    for (const { pool, capped, instances } of batches) {
      let { cutter } = instances[0];
      if (cutter?.pool === pool && previous.get(cutter) === capped && sameItems(cutter.instances, instances)) {
        previous.delete(cutter);
      } else {
        if (capped) pool.prepareCaps();
        cutter = new MeshCutter(pool, instances, capped);
      }
      instances.forEach((instance, index) => Object.assign(instance, { cutter, index }));
      this.#cutters.set(cutter, capped);
    }
    this.#retire(previous.keys());
    this.#dividedAt = this.library.version;
  }

  #dropCutters(): void {
    this.#retire(this.#cutters.keys());
    this.#cutters = new Map();
    this.#dividedAt = undefined;
  }

  #retire(cutters: Iterable<Cutter>): void {
    for (const cutter of cutters) {
      this.driver.queue.retire(() => {
        cutter.destroy();
        this.driver.standIns.release(cutter.space);
      });
    }
  }
}
