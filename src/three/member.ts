import type { GeometryGroup, Material, Mesh } from 'three/webgpu';
import type { Drawable } from './calls.js';
import { Cutout } from './cutout.js';
import type { Settings } from './region.js';
import type { Recipe } from './source.js';
import { type Form, formOf, groupsOf, type Span, spanOf } from './spans.js';
import type { Workshop } from './workshop.js';

/** Sorting primitives by place makes clipping fast, but shows wherever the order of drawing does. */
const ignoresOrder = (material: Material): boolean =>
  !material.transparent && material.depthWrite && material.depthTest;

/** An object that is clipped, with a cutout for each material group and for the solid that they enclose. */
export class Member {
  readonly #cutouts = new Map<string, Cutout>();
  #geometry?: Drawable['geometry'];

  constructor(
    readonly workshop: Workshop,
    readonly object: Drawable,
    readonly settings: Settings,
  ) {}

  /** The spans of triangles that bound a solid. Lines, points and wireframes bound none. */
  get spans(): Span[] {
    const { object } = this;
    return groupsOf(object)
      .filter(([, material]) => formOf(object, material) === 'triangles')
      .map(([group]) => spanOf(object.geometry, group))
      .filter(({ start, end }) => start < end);
  }

  /** What one call of `renderObject` draws. */
  surface(group: GeometryGroup | null, form: Form): Cutout {
    const { geometry, material } = this.object as Mesh;
    const own = Array.isArray(material) ? material[group?.materialIndex ?? 0] : material;
    const recipe = { spans: [spanOf(geometry, group)], form, reorder: ignoresOrder(own) };
    return this.#cutout(`${form} ${group && geometry.groups.indexOf(group)}`, recipe);
  }

  /** All groups as one. Where there is only one, its cut serves for the caps as well. */
  solid(): Cutout | undefined {
    const { spans } = this;
    if (!spans.length) return undefined;
    if (!Array.isArray(this.object.material)) return this.surface(null, 'triangles');
    return this.#cutout('solid', { spans, form: 'triangles', reorder: true });
  }

  /** The solid that this object bounds together with others in its place. */
  jointSolid(members: Member[]): Cutout {
    return this.#cutout('joint', { spans: members.flatMap(({ spans }) => spans), form: 'triangles', reorder: true });
  }

  dispose(): void {
    for (const cutout of this.#cutouts.values()) cutout.dispose();
    this.#cutouts.clear();
  }

  #cutout(role: string, recipe: Recipe): Cutout {
    if (this.#geometry !== this.object.geometry) this.dispose();
    this.#geometry = this.object.geometry;
    const cutout = this.#cutouts.get(role) ?? new Cutout(this.workshop, this.object);
    this.#cutouts.set(role, cutout);
    return cutout.load(recipe);
  }
}
