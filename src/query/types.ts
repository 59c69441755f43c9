import type { Geometry } from '../readback/types.js';

/** Where one plane meets one part, trimmed by the other planes. Coordinates and measures are in the mesh's space. */
export interface Section {
  /** Index into the `planes` of the encode. */
  plane: number;
  part: number;
  /** Only for an assembly. */
  instance?: number;
  /** The area of the cap. Where bodies of the part overlap, it counts once. */
  area: number;
  /** The length of all loops and chains. */
  perimeter: number;
  /** Closed, as flat xyz; the first point is not repeated. Outer loops run counter-clockwise around `normal`. */
  loops: Float32Array[];
  /** Open, as flat xyz: the contour where the part's surface has a gap. */
  chains: Float32Array[];
  /** The unit normal of the cap, which points out of what remains. */
  normal: [number, number, number];
  /** Whether the part's surface has holes, here or elsewhere. */
  open: boolean;
}

export interface CappedPart {
  /** The part's range of indices: its surface, then its caps. */
  first: number;
  count: number;
  /** How many of those indices, at the end, are caps. */
  capCount: number;
  volume: number;
  /** Whether the part's surface has holes. Its volume is then that with the holes spanned. */
  open: boolean;
}

/** What remains with its cut faces filled: outward-facing, and closed where the input is closed. */
export interface CappedGeometry<Integers = unknown> extends Geometry<Integers> {
  parts: CappedPart[];
  /** The sum of the parts' volumes, in the mesh's space. */
  volume: number;
}

export interface Hit {
  point: [number, number, number];
  /** From the ray's origin, in the mesh's units, whatever the length of the direction. */
  distance: number;
  part: number;
  /** Only for an assembly. */
  instance?: number;
  /** The plane of the cap that was hit, or null on the mesh's own surface. */
  plane: number | null;
  /** The unit normal of the triangle, by its winding, or of the cap. */
  normal: [number, number, number];
}
