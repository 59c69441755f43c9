import type { BundleGroup, GeometryGroup, Mesh, Object3D, Plane } from 'three/webgpu';
import { cached } from '../../base/cached.js';
import { checkSettings, type Region, type Settings } from '../cuts/region.js';
import type { Call, Drawable } from '../renderer/calls.js';
import type { Driver } from '../renderer/driver.js';
import type { Library } from '../shapes/library.js';
import type { Form } from '../shapes/ranges.js';
import { capChoiceFor } from './cap-choices.js';
import { Cutters } from './cutters.js';
import { Member, type Placing } from './member.js';
import { joinSolids } from './solids.js';

/** The objects of one clipping, and the cutters that their instances are divided among. */
export class Model {
  readonly members = new Map<Object3D, Member>();
  /** A copy of the planes, as three.js wants an array that stays the same. */
  readonly #planes: Plane[] = [];
  readonly cutters: Cutters;
  /** Forms that a pass has drawn a mesh in, though its material has another. */
  readonly #forms = new Set<Form>();
  /** Whether an object was made visible within a frame. From then on hidden ones are cut too. */
  #cutsHidden = false;
  #solidsStale = true;

  constructor(
    readonly driver: Driver,
    readonly library: Library,
    readonly root: Object3D,
    readonly settings: Settings,
  ) {
    this.cutters = new Cutters(driver, library, this.members);
  }

  add(object: Drawable): Member {
    object.traverseAncestors((above) => 'isBundleGroup' in above && Object.assign(above, { needsUpdate: true }));
    this.#solidsStale = true;
    return cached(this.members, object, () => new Member(this.library, object, this.root.id));
  }

  remove(member: Member): void {
    this.members.delete(member.object);
    this.#solidsStale = true;
    this.driver.queue.retire(() => {
      member.dispose();
      if (!this.members.has(member.object)) this.driver.standIns.release(member.object);
      if (!this.members.size) this.cutters.clear();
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
      this.cutters.invalidate();
    }
    return errors[0];
  }

  /** The same for one member, at little cost while nothing has changed. */
  surveyFor(member: Member): void {
    for (const piece of member.pieces) if (!this.#solidsStale) this.#refresh(piece, []);
    if (this.#solidsStale) this.survey();
    for (const shape of member.solid?.shapes ?? []) this.library.refresh(shape);
  }

  /** Records the cuts of a frame. */
  encode(region: Region): void {
    const error = this.survey();
    if (error) this.driver.report(error);
    this.cutters.encode(region);
  }

  /** What a member draws, which is cut anew if this frame's `encode` did not foresee it. Undefined if it is not cut. */
  surfaceOf(member: Member, group: GeometryGroup | null, form: Form, region: Region): Placing | undefined {
    if (member.reason) return undefined;
    const surface = member.surfaceOf(group, form);
    if (surface && member.isShown && !this.cutters.areStale) return surface;
    if (!surface && member.surfaces.size && (form === 'triangles' || form === 'wireframe')) this.#forms.add(form);
    this.#refresh(member, []);
    if (member.isShown && !this.#solidsStale && !this.cutters.areStale) return undefined;
    this.#cutsHidden ||= !member.isShown;
    // Draws that are recorded already count on what the cutters hold.
    this.cutters.clear();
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
}
