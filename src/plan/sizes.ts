/** How many of each thing a batch has, at most. Its buffers are sized by these. */
export interface Sizes {
  // What goes in.
  ranges: number;
  planes: number;
  groups: number;
  clusters: number;
  leaves: number;
  parts: number;
  // What comes out.
  /** Primitives in the output. */
  primitives: number;
  /** Primitives that a plane crosses. */
  jobs: number;
  /** Primitives that replace those, and their vertices. */
  newPrimitives: number;
  newVertices: number;
  /** Of contours. */
  segments: number;
}

/** `segments` counts one for each triangle and plane. A face that lies in the plane may have this many. */
export const SEGMENTS_OF_FACE = 3;

export const noSizes = (): Sizes => ({
  ranges: 0,
  planes: 0,
  groups: 0,
  clusters: 0,
  leaves: 0,
  parts: 0,
  primitives: 0,
  jobs: 0,
  newPrimitives: 0,
  newVertices: 0,
  segments: 0,
});

const KINDS = Object.keys(noSizes()) as (keyof Sizes)[];

export function sizesFrom(value: (kind: keyof Sizes) => number): Sizes {
  const sizes = noSizes();
  for (const kind of KINDS) sizes[kind] = value(kind);
  return sizes;
}

export const fitsIn = (sizes: Sizes, capacity: Sizes): boolean => KINDS.every((kind) => sizes[kind] <= capacity[kind]);
