import type { GeometryGroup } from 'three/webgpu';
import { cached } from '../base/cached.js';
import { type Drawable, ignoresOrder } from './calls.js';
import { Cutout } from './cutout.js';
import type { Settings } from './region.js';
import type { Recipe } from './source.js';
import { type Form, formOf, groupsOf, type Span, spanOf } from './spans.js';
import type { Workshop } from './workshop.js';

/** An object that is clipped, with a cutout for each material group and for the solid that they bound. */
export class Member {
  readonly #cutouts = new Map<string, Cutout>();
  #geometry?: Drawable['geometry'];

  constructor(
    readonly workshop: Workshop,
    readonly object: Drawable,
    readonly settings: Settings,
  ) {}

  get hasCaps(): boolean {
    return !!this.settings.caps && this.#triangles().length > 0;
  }

  /** What one call of `renderObject` draws. */
  surface(group: GeometryGroup | null, form: Form): Cutout {
    const { geometry, material } = this.object;
    // Sorting primitives by place makes clipping fast, but would show wherever the order of drawing does.
    const reorder = ignoresOrder(Array.isArray(material) ? material[group?.materialIndex ?? 0] : material);
    const recipe = { spans: [spanOf(geometry, group)], form, reorder };
    return this.#cutout(`${form} ${group && geometry.groups.indexOf(group)}`, recipe);
  }

  /** All triangles of `members`, which are placed as this one is. Mostly that is its surface, and one cut serves both. */
  solid(members: readonly Member[]): Cutout {
    const alone = members.length === 1;
    if (alone && !Array.isArray(this.object.material)) return this.surface(null, 'triangles');
    const spans = members.flatMap((member) => member.#triangles());
    return this.#cutout(alone ? 'solid' : 'joint solid', { spans, form: 'triangles', reorder: true });
  }

  dispose(): void {
    for (const cutout of this.#cutouts.values()) cutout.dispose();
    this.#cutouts.clear();
  }

  #triangles(): Span[] {
    const { object } = this;
    return groupsOf(object)
      .filter(([, material]) => formOf(object, material) === 'triangles')
      .map(([group]) => spanOf(object.geometry, group))
      .filter(({ start, end }) => start < end);
  }

  #cutout(role: string, recipe: Recipe): Cutout {
    if (this.#geometry !== this.object.geometry) this.dispose();
    this.#geometry = this.object.geometry;
    return cached(this.#cutouts, role, () => new Cutout(this.workshop, this.object)).load(recipe);
  }
}
