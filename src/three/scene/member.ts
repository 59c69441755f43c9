import { type GeometryGroup, type InstancedMesh, type Material, Matrix4, type Mesh } from 'three/webgpu';
import { type Copies, copiesOf } from '../cuts/copies.js';
import type { Placed } from '../cuts/cutter.js';
import type { Owner } from '../cuts/instance.js';
import { type Drawable, ignoresOrder } from '../renderer/calls.js';
import type { Library } from '../shapes/library.js';
import { type Form, formOf, groupsOf, type IndexRange, rangeOf } from '../shapes/ranges.js';
import type { Recipe, Shape } from '../shapes/shape.js';
import { Watch } from '../shapes/watch.js';
import { reasonInMaterial, reasonInObject } from './reasons.js';

/** An instance for each copy of an object, or just one, and the shapes that they show. */
export interface Placing {
  readonly shapes: readonly Shape[];
  readonly instances: readonly Placed<Member>[];
}

const IDENTITY = new Matrix4();
const FEW_COPIES = 256;

const roleOf = (object: Drawable, group: GeometryGroup | null, form: Form): string =>
  group ? `${form} ${object.geometry.groups.indexOf(group)}` : form;

/** An object that is clipped: the surfaces that it draws, one for each material group, and the solid that they bound. */
export class Member implements Owner {
  copies?: Copies;
  isShown = true;
  /** The `BundleGroup` that it is in. */
  bundle?: { needsUpdate: boolean };
  caps: boolean | Material = false;
  /** What went wrong in loading or cutting its shapes in the last frame. */
  cutFailure?: Error;
  /** The visible triangles of its geometry. */
  triangles: IndexRange[] = [];
  /** The solid that they bound, if it gets caps. */
  ownSolid?: Placing;
  /** The members that bound one solid with it, itself included. The first has the caps. */
  pieces: readonly Member[] = [this];
  /** That solid, if this is the first. */
  solid?: Placing;
  readonly surfaces = new Map<string, Placing>();
  #reason?: string;
  #badGeometry?: Error;
  /** What was found in a shader holds until the material changes. */
  #refusal?: { readonly material: Material; readonly version: number; readonly reason: string };
  /** All that it holds shapes for, by role. */
  #placings = new Map<string, Placing>();
  readonly #watch = new Watch();

  constructor(
    readonly library: Library,
    readonly object: Drawable,
    readonly modelId: number,
  ) {}

  get failure(): Error | undefined {
    return this.#badGeometry ?? this.cutFailure;
  }

  /** Why it is clipped by pixel. */
  get reason(): string | undefined {
    return this.#reason ?? this.failure?.message;
  }

  /** Such an object is an assembly of its own, which moves at no cost. Others share one, and so its dispatches. */
  get hasManyCopies(): boolean {
    return !!this.copies && this.copies.capacity > FEW_COPIES;
  }

  /** All that is cut of it. */
  get placings(): Placing[] {
    const surfaces = [...this.surfaces.values()];
    return this.solid && !surfaces.includes(this.solid) ? [...surfaces, this.solid] : surfaces;
  }

  /** Whether it may be one of several siblings that bound a solid, as the primitives of a glTF mesh are. */
  get mayJoin(): boolean {
    return this.object.visible && !this.copies && this.object.matrix.equals(IDENTITY);
  }

  /** Undefined if `refresh` was not told of the form. */
  surfaceOf(group: GeometryGroup | null, form: Form): Placing | undefined {
    return this.surfaces.get(roleOf(this.object, group, form));
  }

  refuse(material: Material, reason: string): void {
    this.#refusal = { material, version: material.version, reason };
    this.#reason = reason;
  }

  /** `forms` are those that passes draw meshes in, besides that of their material. Returns whether anything changed. */
  refresh(forms: ReadonlySet<Form>): boolean {
    this.copies = copiesOf(this.object);
    const changed = this.#look(forms);
    if (changed) this.#rebuild(forms);
    return changed;
  }

  /** The solid of `ranges`, which are placed as this member is. Without any, it lets go of the last. */
  jointSolid(ranges: IndexRange[]): Placing | undefined {
    const previous = this.#placings.get('joint');
    const joint = ranges.length ? this.#place([{ ranges, form: 'solid', reorder: true }], previous) : undefined;
    this.#release(previous);
    if (joint) this.#placings.set('joint', joint);
    else this.#placings.delete('joint');
    return joint;
  }

  dispose(): void {
    for (const placing of this.#placings.values()) this.#release(placing);
    this.#placings.clear();
  }

  #reasonIn(material: Material): string | undefined {
    const refusal = this.#refusal;
    return refusal?.material === material && refusal.version === material.version
      ? refusal.reason
      : reasonInMaterial(material);
  }

  /** Looks at all that `#rebuild` and the joining of solids depend on. It runs for every object in every frame. */
  #look(forms: ReadonlySet<Form>): boolean {
    const { object, copies } = this;
    const { geometry, material, count, morphTexture, instanceMatrix } = object as InstancedMesh;
    const { attributes, index, drawRange, groups } = geometry;
    const watch = this.#watch
      .see(forms.size)
      .see(!this.caps)
      .see(this.bundle)
      .see(this.mayJoin)
      .see(object.layers.mask);
    watch
      .see(copies ? copies.capacity : count)
      .see(morphTexture)
      .see(instanceMatrix)
      .see(object.morphTargetInfluences?.length);
    watch.see(geometry).see(geometry.indirect).see(index).see(index?.version).see(drawRange.start).see(drawRange.count);
    for (const name in attributes) watch.see(name).see(attributes[name]).see(attributes[name].count);

    const seeMaterial = (each?: Material): unknown =>
      each && watch.see(each.visible).see(formOf(object, each)).see(ignoresOrder(each)).see(this.#reasonIn(each));
    if (Array.isArray(material)) {
      for (const { start, count, materialIndex = -1 } of groups) {
        watch.see(start).see(count);
        seeMaterial(material[materialIndex]);
      }
    } else seeMaterial(material);

    if (copies?.ranges) {
      for (const { start, count } of copies.ranges) watch.see(start).see(count);
      for (let copy = 0; copy < copies.capacity; copy++) watch.see(copies.rangeOf(copy));
    }
    return watch.hasChanged();
  }

  #rebuild(forms: ReadonlySet<Form>): void {
    const groups = groupsOf(this.object);
    this.#reason =
      reasonInObject(this.object) ??
      groups.map(([, material]) => this.#reasonIn(material)).find(Boolean) ??
      (this.bundle && 'it is in a BundleGroup');
    const previous = this.#placings;
    this.#placings = new Map();
    this.#badGeometry = this.ownSolid = undefined;
    this.triangles = [];
    this.surfaces.clear();
    try {
      if (!this.#reason) this.#placeAll(groups, forms, previous);
    } catch (error) {
      this.#badGeometry = error as Error;
      this.surfaces.clear();
    }
    // Only now, so that shapes that are still wanted stay.
    for (const [role, placing] of previous) {
      if (role === 'joint') this.#placings.set(role, placing);
      else this.#release(placing);
    }
  }

  #placeAll(groups: ReturnType<typeof groupsOf>, forms: ReadonlySet<Form>, previous: Map<string, Placing>): void {
    const { object } = this;
    const place = (role: string, recipes: Recipe[]): Placing => {
      const placing = this.#place(recipes, previous.get(role));
      this.#placings.set(role, placing);
      return placing;
    };
    for (const [group, material] of groups) {
      const ranges = (this.copies?.ranges ?? [group]).map((each) => rangeOf(object, each));
      const ownForm = formOf(object, material);
      for (const form of new Set([ownForm, ...((object as Mesh).isMesh ? forms : [])])) {
        const recipes = ranges.map((range) => ({ ranges: [range], form, reorder: ignoresOrder(material) }));
        const role = roleOf(object, group, form);
        this.surfaces.set(role, place(role, recipes));
      }
      if (this.caps && ownForm === 'triangles' && material.visible) {
        this.triangles = this.triangles.concat(ranges.filter(({ start, end }) => start < end));
      }
    }
    if (!this.triangles.length) return;
    // Mostly the solid is the one surface, and one cut serves both.
    this.ownSolid =
      this.surfaceOf(null, 'triangles') ?? place('solid', [{ ranges: this.triangles, form: 'solid', reorder: true }]);
  }

  #place(recipes: Recipe[], previous?: Placing): Placing {
    const shapes: Shape[] = [];
    try {
      for (const recipe of recipes)
        shapes.push(this.library.acquire(recipe, this.hasManyCopies ? this.object.id : this.modelId));
    } catch (error) {
      this.#release({ shapes, instances: [] });
      throw error;
    }
    // An instance that stays the same keeps its cutter.
    const instances = Array.from({ length: shapes.length && (this.copies?.capacity ?? 1) }, (_, copy) => {
      const shape = shapes[this.copies?.rangeOf(copy) ?? 0];
      const before = previous?.instances[copy];
      return before?.shape === shape ? before : { owner: this, copy, shape, index: 0 };
    });
    return { shapes, instances };
  }

  #release(placing?: Placing): void {
    for (const shape of placing?.shapes ?? []) this.library.release(shape);
  }
}
