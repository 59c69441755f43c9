import type { Material, Plane } from 'three/webgpu';

export interface ClipOptions {
  /** 0 to 64 planes in world space. As in three.js, what lies on the negative side of a plane is removed. */
  planes: Plane[];
  /** `true` removes only what every plane removes, as on a `ClippingGroup`. Default `false`. */
  clipIntersection?: boolean;
  /** Fills the cut faces: `true` (default) in each mesh's own colour, or with the given material. */
  caps?: boolean | Material;
}

/** The options, and the planes in them, can be changed at any time. The next render or raycast follows. */
export interface Clipping extends Required<ClipOptions> {
  /** Makes the object whole again, and frees the GPU memory that clipping it took. */
  dispose(): void;
}
