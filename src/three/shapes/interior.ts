// What the CPU knows of the solid that a shape's caps fill: its triangles with their holes spanned, all facing out.
import { Vector3 } from 'three/webgpu';
import { type Primitives, selectRows } from '../../base/primitives.js';
import { cornersAt, norm, normalOf } from '../../base/vector.js';
import { FLIPPED, REDUNDANT, SHEET } from '../../solid/flags.js';
import type { Pool } from './pool.js';
import type { Shape } from './shape.js';

/** The indices that span a shape's holes. */
function patchesOf(pool: Pool, shape: Shape): Uint32Array {
  const { patches, patchRuns } = pool.prepareCaps();
  const { first, count } = patchRuns[pool.parts.get(shape)!];
  return patches.subarray(3 * first, 3 * (first + count));
}

export const isOpen = (pool: Pool, shape: Shape): boolean => pool.prepareCaps().openParts.has(pool.parts.get(shape)!);

export function holeAreaOf(pool: Pool, shape: Shape): number {
  const triangles = { ...pool.mesh.primitives, indices: patchesOf(pool, shape) };
  let area = 0;
  for (let at = 0; at < triangles.indices.length; at += 3) area += norm(normalOf(...cornersAt(triangles, at))) / 2;
  return area;
}

/** The pool's triangles where three.js would find them now. */
function posedTriangles({ mesh: { primitives } }: Pool, shape: Shape): Primitives {
  const [positions, point] = [new Float32Array(3 * shape.vertexCount), new Vector3()];
  let at = 0;
  for (const { range, vertices } of shape.sources) {
    for (const vertex of vertices) range.posedBy!.getVertexPosition(vertex, point).toArray(positions, 3 * at++);
  }
  const { vertexOrder } = primitives;
  return { ...primitives, stride: 3, vertices: vertexOrder ? selectRows(positions, 3, vertexOrder) : positions };
}

/**
 * 1 if a ray from `point` along z leaves through the triangle at `at`, -1 if it enters, and 0 if it misses. An edge
 * is always taken from its lower end, so of two triangles that share it exactly one is hit.
 */
function crossing({ vertices, stride, indices }: Primitives, at: number, { x, y, z }: Vector3): number {
  let turns = 0;
  for (let k = 0; k < 3; k++) {
    const from = indices[at + k] * stride;
    const to = indices[at + ((k + 1) % 3)] * stride;
    const rises = vertices[to + 1] > y;
    if (vertices[from + 1] > y === rises) continue;
    const [low, high] = rises ? [from, to] : [to, from];
    const share = (y - vertices[low + 1]) / (vertices[high + 1] - vertices[low + 1]);
    if (vertices[low] + share * (vertices[high] - vertices[low]) > x) turns += rises ? 1 : -1;
  }
  if (!turns) return 0;
  const [a, b, c] = cornersAt({ vertices, stride, indices }, at);
  const normal = normalOf(a, b, c);
  const depth = (a[0] - x) * normal[0] + (a[1] - y) * normal[1] + (a[2] - z) * normal[2];
  return depth * turns > 0 ? turns : 0;
}

/** `point` is in the shape's space. */
export function encloses(pool: Pool, shape: Shape, point: Vector3): boolean {
  const { flags } = pool.prepareCaps();
  const triangles = shape.isPosed ? posedTriangles(pool, shape) : pool.mesh.primitives;
  const { first, count } = pool.mesh.runs[pool.parts.get(shape)!];
  let winding = 0;
  for (let triangle = first; triangle < first + count; triangle++) {
    const flag = flags[triangle];
    if (!(flag & (SHEET | REDUNDANT))) winding += crossing(triangles, 3 * triangle, point) * (flag & FLIPPED ? -1 : 1);
  }
  const patches = { ...triangles, indices: patchesOf(pool, shape) };
  for (let at = 0; at < patches.indices.length; at += 3) winding += crossing(patches, at, point);
  return winding !== 0;
}
