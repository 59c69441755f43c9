import { cached } from '../base/cached.js';
import type { Primitives } from '../base/primitives.js';
import { pointAt, type Vector } from '../base/vector.js';

/** The signed volume between `apex` and the triangle whose indices start at `at`. */
export function volumeAt({ vertices, stride, indices }: Primitives, at: number, apex: Vector): number {
  const a = indices[at] * stride;
  const b = indices[at + 1] * stride;
  const c = indices[at + 2] * stride;
  const bx = vertices[b] - apex[0];
  const by = vertices[b + 1] - apex[1];
  const bz = vertices[b + 2] - apex[2];
  const cx = vertices[c] - apex[0];
  const cy = vertices[c + 1] - apex[1];
  const cz = vertices[c + 2] - apex[2];
  const x = (vertices[a] - apex[0]) * (by * cz - bz * cy);
  const y = (vertices[a + 1] - apex[1]) * (bz * cx - bx * cz);
  const z = (vertices[a + 2] - apex[2]) * (bx * cy - by * cx);
  return (x + y + z) / 6;
}

/** The same for all the triangles. */
export function volumeOf(triangles: Primitives, apex: Vector): number {
  let sum = 0;
  for (let at = 0; at < triangles.indices.length; at += 3) sum += volumeAt(triangles, at, apex);
  return sum;
}

/** Adds up the signed volume of each body. Its triangles are closed only together, so all are measured from one apex. */
export class Volumes {
  readonly #bodies = new Map<number, { apex: Vector; volume: number }>();

  of(body: number): number {
    return this.#bodies.get(body)?.volume ?? 0;
  }

  /** `vertices` are packed xyz. */
  add(body: number, vertices: Float32Array, indices: Uint32Array): void {
    if (!indices.length) return;
    const own = cached(this.#bodies, body, () => ({ apex: pointAt(vertices, indices[0] * 3), volume: 0 }));
    own.volume += volumeOf({ vertices, stride: 3, indices, arity: 3 }, own.apex);
  }
}
