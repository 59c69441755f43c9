export type Topology = 'triangle-list' | 'line-list' | 'point-list';

export interface Attribute {
  data: Float32Array;
  /** Floats a vertex, 1 to 4. */
  size: number;
  /** A flat attribute is not interpolated: what remains of a primitive has the value of its first vertex. */
  flat?: boolean;
}

/** A range of indices, or of vertices where there are no indices. */
export interface Part {
  first: number;
  count: number;
}

export interface MeshPart extends Part {
  /** Parts with the same number bound one solid together. It is capped and measured under the first of them. */
  solid?: number;
}

export interface MeshOptions {
  /** xyz. The mesh takes a copy of every array. */
  positions: Float32Array;
  /** Default: the vertices in turn. */
  indices?: Uint16Array | Uint32Array;
  attributes?: Record<string, Attribute>;
  /** Default `'triangle-list'`. */
  topology?: Topology;
  /** The bodies of an assembly. Each index belongs to exactly one. Default: one part. */
  parts?: readonly MeshPart[];
  /** Lets the clipper sort each part's primitives by place, for speed. Default `false`. */
  reorder?: boolean;
  /** @internal 4 for homogeneous positions (xyzw), which need `wRange` and `space: 'clip'`, and cannot be updated. */
  positionSize?: 3 | 4;
  /** @internal The least and greatest w of homogeneous positions. */
  wRange?: number[];
  /** @internal One more than the limit is fine for a mesh that is never drawn. */
  maxAttributes?: number;
}

/** Floats in a buffer with `STORAGE` usage. `offset` and `stride` are bytes, in multiples of 4. Default: packed. */
export interface BufferRange {
  buffer: GPUBuffer;
  offset?: number;
  stride?: number;
}

export type VertexSource = Float32Array | GPUBuffer | BufferRange;

/** New values for every vertex, in the order given to `createMesh`. What is left out stays. */
export interface MeshUpdate {
  positions?: VertexSource;
  attributes?: Record<string, VertexSource>;
}
