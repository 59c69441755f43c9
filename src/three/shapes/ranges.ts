// Which primitives three.js draws of a geometry.
import {
  type BufferGeometry,
  type GeometryGroup,
  type Line,
  type LineSegments,
  type Material,
  type Mesh,
  type SkinnedMesh,
  type Points,
} from 'three/webgpu';
import { renumber } from '../../base/primitives.js';
import type { Drawable } from '../renderer/calls.js';

/** A geometry that is wrong, and not only more than we can cut. */
export class BadGeometry extends RangeError {}

/** A range of a geometry's indices, or of its vertices if it has none. */
export interface IndexRange {
  readonly geometry: BufferGeometry;
  readonly start: number;
  readonly end: number;
  /** The mesh whose bones or morph targets move its vertices, if any. */
  readonly posedBy?: Mesh;
}

/** How indices make primitives: every `step` indices, those at `corners`. */
export const FORMS = {
  triangles: { topology: 'triangle-list', step: 3, corners: [0, 1, 2] },
  wireframe: { topology: 'line-list', step: 3, corners: [0, 1, 1, 2, 2, 0] },
  segments: { topology: 'line-list', step: 2, corners: [0, 1] },
  strip: { topology: 'line-list', step: 1, corners: [0, 1] },
  points: { topology: 'point-list', step: 1, corners: [0] },
} as const;

export type Form = keyof typeof FORMS;

export function formOf(object: Drawable, material: Material): Form {
  if ((object as Points).isPoints) return 'points';
  if ((object as Line).isLine) return (object as LineSegments).isLineSegments ? 'segments' : 'strip';
  return 'wireframe' in material && material.wireframe ? 'wireframe' : 'triangles';
}

export function isPosed(object: Drawable): object is Mesh {
  return !!((object as SkinnedMesh).isSkinnedMesh || object.morphTargetInfluences?.length);
}

export function rangeOf(object: Drawable, group: GeometryGroup | null): IndexRange {
  const { geometry } = object;
  const { start, count } = group ?? geometry.drawRange;
  const { index, attributes, drawRange } = geometry;
  const total = attributes.position ? (index ?? attributes.position).count : 0;
  return {
    geometry,
    start: Math.max(0, start, drawRange.start),
    end: Math.min(total, start + count, drawRange.start + drawRange.count),
    posedBy: isPosed(object) ? object : undefined,
  };
}

/** The groups that three.js draws of an object, each with its material. With one material, the one group is null. */
export function groupsOf({ geometry, material }: Drawable): [GeometryGroup | null, Material][] {
  if (!Array.isArray(material)) return [[null, material]];
  return geometry.groups.flatMap((group) => {
    const own = material[group.materialIndex ?? -1];
    return own ? [[group, own]] : [];
  });
}

/** A range's primitives as a list of indices into `vertices`, which are the geometry's vertices that they use. */
export function primitivesIn(
  { geometry, start, end }: IndexRange,
  form: Form,
): { indices: Uint32Array; vertices: Uint32Array } {
  const { step, corners } = FORMS[form];
  const given = geometry.index?.array;
  const vertexCount = geometry.attributes.position?.count ?? 0;
  const restart = form === 'strip' && given ? (given instanceof Uint32Array ? 0xffffffff : 0xffff) : NaN;
  const list = new Uint32Array(Math.ceil(Math.max(end - start, 0) / step) * corners.length);
  let [indexCount, least, greatest] = [0, vertexCount, 0];
  for (let at = start, last = end - Math.max(...corners); at < last; at += step) {
    if (given && (given[at] === restart || given[at + 1] === restart)) continue;
    for (const corner of corners) {
      const vertex = given ? given[at + corner] : at + corner;
      if (!(vertex < vertexCount)) {
        throw new BadGeometry(`geometry.index[${at + corner}] is ${vertex}, out of range for ${vertexCount} vertices`);
      }
      list[indexCount++] = vertex;
      least = Math.min(least, vertex);
      greatest = Math.max(greatest, vertex);
    }
  }
  // The ranges of a BatchedMesh are many and short, so the scratch array spans only this one's vertices.
  const indices = list.subarray(0, indexCount).map((vertex) => vertex - least);
  const used = renumber(indices, indices, new Uint32Array(Math.max(greatest + 1 - least, 0)));
  return { indices, vertices: used.map((vertex) => vertex + least) };
}
