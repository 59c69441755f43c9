/** `[a, b, c, d]`, which keeps `a·x + b·y + c·z + d ≥ 0`. It need not be normalised. */
export type Plane = ArrayLike<number>;

/** 16 numbers, column-major. */
export type Matrix = ArrayLike<number>;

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

export interface CutOptions {
  /** `'object'` (default): xyz in the mesh's space. `'clip'`: xyzw, transformed by `viewProjection · model`. */
  space?: 'object' | 'clip';
  /** Also computes the contours that caps, outlines and measurements need. Triangles only. Default `false`. */
  sections?: boolean;
}

export interface EncodeOptions {
  /** 0 to 64 planes, in the space that `model` maps into. */
  planes?: readonly Plane[];
  /** Default: identity. */
  model?: Matrix;
  /** If given, geometry is also clipped to its view volume. */
  viewProjection?: Matrix;
  /** The view volume's near side. Default `'zero-to-one'`. */
  depthMode?: 'zero-to-one' | 'negative-one-to-one';
  /** `'inside'` (default) keeps what all planes keep, `'outside'` the rest. */
  keep?: 'inside' | 'outside';
  /** Records the work even if nothing changed. Pass it after dropping an encoder without submitting it. */
  force?: boolean;
  /** `false` leaves out the near and far planes of the view volume, as `DEPTH_CLAMP` does. Default `true`. */
  depthClip?: boolean;
}

/** What remains of a mesh, in the cut's space, with no unused vertex. */
export interface Geometry {
  /** xyz, or xyzw for `space: 'clip'`. */
  positions: Float32Array;
  indices: Uint32Array;
  attributes: Record<string, Float32Array>;
  /** Where each of the mesh's parts lies in `indices`. */
  parts: Part[];
}
