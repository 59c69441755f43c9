/** Open addressing needs a power of two that leaves the table at most half full. */
export const tableFor = (entries: number): Int32Array =>
  new Int32Array(2 ** Math.ceil(Math.log2(2 * entries + 2))).fill(-1);

export function mixHash(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** For each vertex, the first that has exactly its xyz. */
export function weld(vertices: Float32Array, stride: number): Uint32Array {
  const first = new Uint32Array(vertices.length / stride);
  const bits = new Uint32Array(vertices.buffer, vertices.byteOffset, vertices.length);
  const table = tableFor(first.length);
  for (let vertex = 0; vertex < first.length; vertex++) {
    const at = vertex * stride;
    let hash = 0;
    // -0 equals 0, so it must hash as 0.
    for (let k = at; k < at + 3; k++) hash = mixHash(hash, vertices[k] ? bits[k] : 0);
    for (let slot = hash & (table.length - 1); ; slot = (slot + 1) & (table.length - 1)) {
      if (table[slot] < 0) table[slot] = vertex;
      const other = table[slot] * stride;
      const same =
        vertices[other] === vertices[at] &&
        vertices[other + 1] === vertices[at + 1] &&
        vertices[other + 2] === vertices[at + 2];
      if (same || other === at) {
        first[vertex] = table[slot];
        break;
      }
    }
  }
  return first;
}
