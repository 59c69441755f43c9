import { finish, inBatches, type Task } from '../base/task.js';

function mixHash(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** For each vertex, the first that has exactly its xyz. */
export function* welding(vertices: Float32Array, stride: number): Task<Uint32Array> {
  const first = new Uint32Array(vertices.length / stride);
  const bits = new Uint32Array(vertices.buffer, vertices.byteOffset, vertices.length);
  // Open addressing, at most half full. A slot holds its vertex + 1, so that a new table is an empty one.
  const table = new Uint32Array(2 ** Math.ceil(Math.log2(2 * first.length + 2)));
  yield* inBatches(first.length, (start, end) => {
    for (let vertex = start; vertex < end; vertex++) {
      const at = vertex * stride;
      let hash = 0;
      // -0 equals 0, so it must hash as 0.
      for (let k = at; k < at + 3; k++) hash = mixHash(hash, vertices[k] ? bits[k] : 0);
      for (let slot = hash & (table.length - 1); ; slot = (slot + 1) & (table.length - 1)) {
        first[vertex] = (table[slot] ||= vertex + 1) - 1;
        const other = first[vertex] * stride;
        const same =
          vertices[other] === vertices[at] &&
          vertices[other + 1] === vertices[at + 1] &&
          vertices[other + 2] === vertices[at + 2];
        if (same || other === at) break;
      }
    }
  });
  return first;
}

export const weld = (vertices: Float32Array, stride: number): Uint32Array => finish(welding(vertices, stride));
