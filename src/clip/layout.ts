// The host's view of wgsl/shared.wgsl. Offsets and sizes count 32-bit words; test/clip/layout.test.ts checks them.

export const MAX_PLANES = 64;
export const CLUSTER_SIZE = 64;
/** `MOST_PLANES` of the plain variant. */
export const PLAIN_PLANES = 12;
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
  firstPrimitive: 8,
  sections: 9,
  flatMask: 10,
  wRange: 12,
  words: 14,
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
export const PartBox = { low: 0, round: 3, high: 4, fits: 7, words: 8 } as const;
export const Outcome = { kept: 4, count: 6, offset: 7, words: 8 } as const;
export const Work = { jobCount: 0, freshCount: 1, listedCount: 2, outcomes: 4 } as const;
export const Job = { primitive: 0, cluster: 1, count: 4, words: 5 } as const;
export const Dispatch = { words: 3 } as const;
export const Launch = { whole: 0, crossed: 3, draw: 6, words: 11 } as const;
export const Contour = { count: 0, segments: 4 } as const;

export const Segment = {
  start: 0,
  primitive: 3,
  end: 4,
  part: 7,
  trimmedStart: 8,
  plane: 11,
  trimmedEnd: 12,
  words: 16,
} as const;

/** The words of a struct whose given fields are u32 or vectors of them. */
export function pack<Field extends string>(
  layout: Record<Field | 'words', number>,
  fields: Partial<Record<Field, number | ArrayLike<number>>>,
): Uint32Array<ArrayBuffer> {
  const words = new Uint32Array(layout.words);
  for (const [name, value] of Object.entries(fields) as [Field, number | ArrayLike<number>][]) {
    words.set(typeof value === 'number' ? [value] : value, layout[name]);
  }
  return words;
}

export const floatsOf = (words: Uint32Array): Float32Array =>
  new Float32Array(words.buffer, words.byteOffset, words.length);
