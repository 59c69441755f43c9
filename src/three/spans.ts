// Reads what three.js would draw of a geometry into the plain arrays that the clipper takes.
import {
  type BufferAttribute,
  type BufferGeometry,
  type GeometryGroup,
  type InterleavedBufferAttribute,
  IntType,
  type Line,
  type LineSegments,
  type Material,
  type Points,
} from 'three/webgpu';
import type { Drawable } from './calls.js';

export type AnyAttribute = BufferAttribute | InterleavedBufferAttribute;

/** A range of a geometry's indices, or of its vertices if it has none. */
export interface Span {
  readonly geometry: BufferGeometry;
  readonly start: number;
  readonly end: number;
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

export function spanOf(geometry: BufferGeometry, group: GeometryGroup | null): Span {
  const { start, count } = group ?? geometry.drawRange;
  const { index, attributes, drawRange } = geometry;
  const total = attributes.position ? (index ?? attributes.position).count : 0;
  return {
    geometry,
    start: Math.max(0, start, drawRange.start),
    end: Math.min(total, start + count, drawRange.start + drawRange.count),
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

/** A span's primitives as a list of indices into `vertices`, which are the geometry's vertices that they use. */
export function primitivesIn(
  { geometry, start, end }: Span,
  form: Form,
): { indices: Uint32Array; vertices: Uint32Array } {
  const { step, corners } = FORMS[form];
  const given = geometry.index?.array;
  const vertexCount = geometry.attributes.position?.count ?? 0;
  const restart = form === 'strip' && given ? (given instanceof Uint32Array ? 0xffffffff : 0xffff) : NaN;
  const indices = new Uint32Array(Math.ceil(Math.max(end - start, 0) / step) * corners.length);
  const vertices = new Uint32Array(Math.min(vertexCount, indices.length));
  const numbers = new Int32Array(vertexCount).fill(-1);
  let [indexCount, usedCount] = [0, 0];
  for (let at = start, last = end - Math.max(...corners); at < last; at += step) {
    if (given && (given[at] === restart || given[at + 1] === restart)) continue;
    for (const corner of corners) {
      const vertex = given ? given[at + corner] : at + corner;
      if (!(vertex < vertexCount)) {
        throw new RangeError(`geometry.index[${at + corner}] is ${vertex}, out of range for ${vertexCount} vertices`);
      }
      if (numbers[vertex] < 0) vertices[(numbers[vertex] = usedCount++)] = vertex;
      indices[indexCount++] = numbers[vertex];
    }
  }
  return { indices: indices.subarray(0, indexCount), vertices: vertices.subarray(0, usedCount) };
}

/** Writes `size` floats for each of `vertices`, whatever the attribute's type and layout. */
export function readFloats(attribute: AnyAttribute, vertices: Uint32Array, size: number, into: Float32Array): void {
  // Unlike `getComponent`, these also decode half floats.
  const getters = [attribute.getX, attribute.getY, attribute.getZ, attribute.getW];
  getters.slice(0, Math.min(size, attribute.itemSize)).forEach((get, k) => {
    for (let i = 0; i < vertices.length; i++) into[i * size + k] = get.call(attribute, vertices[i]);
  });
}

/** Integers name things, so they are not interpolated. */
export const isFlat = (attribute: AnyAttribute): boolean => 'gpuType' in attribute && attribute.gpuType === IntType;

export const versionOf = (attribute: AnyAttribute): number =>
  ('data' in attribute ? attribute.data : attribute).version;
