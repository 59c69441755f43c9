// The host's view of wgsl/shared.wgsl. Offsets and sizes count 32-bit words; test/clip/layout.test.ts checks them.

export const MAX_PLANES = 64;
/** Clusters in a group. */
export const GROUP_SIZE = 16;
export const CLUSTER_SIZE = 256;
export const LEAF_SIZE = 16;
export const SCAN_BLOCK = 64;
/** The most workgroups in one dimension of a dispatch, on default limits. */
export const MAX_GROUPS = 65535;

export const Params = {
  serial: 0,
  planeCount: 1,
  viewPlaneCount: 2,
  keepOutside: 3,
  origin: 4,
  matrix: 8,
  planes: 24,
  words: 304,
} as const;

export const Shape = {
  arity: 0,
  positionSize: 1,
  stride: 2,
  outStride: 3,
  vertexCount: 4,
  firstFresh: 5,
  firstCluster: 6,
  clusterCount: 7,
  firstLeaf: 8,
  firstPrimitive: 9,
  sections: 10,
  splits: 11,
  flatMask: 12,
  wRange: 14,
  words: 16,
} as const;

export const Gather = {
  vertexCount: 0,
  mapped: 1,
  size: 2,
  readOffset: 3,
  readStride: 4,
  writeOffset: 5,
  writeStride: 6,
  words: 7,
} as const;

export const Cluster = { low: 0, first: 3, high: 4, partAndCount: 7, words: 8 } as const;
export const Outcome = { planes: 0, count: 3, words: 8 } as const;
export const Leaf = { quads: 4, words: 12 } as const;
export const Quad = { pieces: 0, words: 2 } as const;
export const Work = { counts: 0, freshCount: 7, listedCount: 8, sums: 9, leaves: 1036 } as const;
export const Job = { words: 2 } as const;
export const Launch = { x: 0, draw: 3, words: 8 } as const;
/** Not a struct: the places in `Work.counts` that the host reads. */
export const Counts = { split: 0, clip: 1, classify: 6 } as const;

/** A struct of `words` words, with the given ones by offset. */
export const pack = (words: number, values: Record<number, number>): Uint32Array<ArrayBuffer> =>
  Object.assign(new Uint32Array(words), values);

export const floatsOf = (words: Uint32Array): Float32Array =>
  new Float32Array(words.buffer, words.byteOffset, words.length);
