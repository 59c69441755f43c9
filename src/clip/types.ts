import type { Matrix } from '../base/matrix.js';

/** `[a, b, c, d]`, which keeps `a·x + b·y + c·z + d ≥ 0`. It need not be normalised. */
export type Plane = ArrayLike<number>;

export interface CutOptions {
  /** `'object'` (default): xyz in the mesh's space. `'clip'`: xyzw, transformed by `viewProjection · model`. */
  space?: 'object' | 'clip';
  /** Also computes the contours that caps, outlines and measurements need. Triangles only. Default `false`. */
  sections?: boolean;
  /** @internal Leaves mirrored instances wound as their parts are, for a renderer that turns the front face itself. */
  keepWinding?: boolean;
}

export interface DrawOptions {
  /** Only these parts of the mesh, in this order. Default: all. */
  parts?: Iterable<number>;
}

/** One `drawIndexedIndirect`, and what must be bound for it. */
export interface IndirectDraw {
  /** The part that it draws. Absent if it draws all parts of a mesh. */
  readonly part?: number;
  /** By slot, as in `vertexLayout`. Offsets count bytes. */
  readonly vertexBuffers: readonly { readonly buffer: GPUBuffer; readonly offset: number }[];
  /** Its format is `'uint32'`. */
  readonly indexBuffer: GPUBuffer;
  readonly indirectBuffer: GPUBuffer;
  readonly indirectOffset: number;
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
