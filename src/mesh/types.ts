export type Topology = 'triangle-list' | 'line-list' | 'point-list';

export interface Attribute {
  data: Float32Array;
  /** Values a vertex, 1 to 4. */
  size: number;
  /** A flat attribute is not interpolated: what remains of a primitive has the value of its first vertex. */
  flat?: boolean;
}

export type VertexArray =
  Float32Array | Uint32Array | Int32Array | Uint16Array | Int16Array | Uint8Array | Uint8ClampedArray | Int8Array;

/** Values in a typed array that may hold others between them. `offset` and `stride` are bytes. Default: packed. */
export interface ArrayRange {
  data: VertexArray;
  offset?: number;
  stride?: number;
  /** Whether integers of 8 or 16 bits stand for floats from 0 to 1, or from −1 to 1 if they are signed. */
  normalized?: boolean;
}

/** An attribute in any layout. Integers that are not normalized are flat, take 32 bits and keep every one. */
export interface AttributeInput extends Omit<Attribute, 'data'>, ArrayRange {}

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

/** What `createMesh` takes: `MeshOptions` whose arrays may be interleaved, normalized or integers. */
export interface MeshInput extends Omit<MeshOptions, 'positions' | 'attributes'> {
  positions: VertexArray | ArrayRange;
  attributes?: Record<string, AttributeInput>;
}

/** 32-bit values in a buffer with `STORAGE` usage. `offset` and `stride` are bytes, in multiples of 4. Default: packed. */
export interface BufferRange {
  buffer: GPUBuffer;
  offset?: number;
  stride?: number;
}

export type VertexSource = VertexArray | ArrayRange | GPUBuffer | BufferRange;

/** New values for every vertex, in the order given to `createMesh`. What is left out stays. */
export interface MeshUpdate {
  positions?: VertexSource;
  attributes?: Record<string, VertexSource>;
}
