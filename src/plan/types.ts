export interface CutOptions {
  /** `'object'` (default): xyz in the mesh's space. `'clip'`: xyzw, transformed by `viewProjection · model`. */
  space?: 'object' | 'clip';
  /** Also computes the contours that caps, outlines and measurements need. Triangles only. Default `false`. */
  sections?: boolean;
  /** @internal Leaves mirrored instances wound as their parts are, for a renderer that turns the front face itself. */
  keepWinding?: boolean;
}
