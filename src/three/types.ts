import type { Material, Mesh, Object3D, Plane } from 'three/webgpu';

export interface ClipOptions {
  /** 0 to 64 planes in world space. As in three.js, what lies on the negative side of a plane is removed. */
  planes: Plane[];
  /** `true` removes only what every plane removes, as on a `ClippingGroup`. Default `false`. */
  clipIntersection?: boolean;
  /**
   * Fills the cut faces: `true` (default) so that they look like each mesh, or with the given material. A function
   * chooses for each mesh, and is asked in every frame.
   */
  caps?: boolean | Material | ((mesh: Mesh) => boolean | Material);
  /** Aborting disposes the clipping. If `clip` is still pending it rejects, and the object is free at once. */
  signal?: AbortSignal;
}

/** An object that cannot be cut. It is clipped by pixel, as in a `ClippingGroup`, and has no caps. */
export interface Fallback {
  readonly object: Object3D;
  readonly reason: string;
}

/** The options, and the planes in them, can be changed at any time. The next render or raycast follows. */
export interface Clipping extends Required<Omit<ClipOptions, 'signal'>> {
  /** What is clipped by pixel now. What only a shader gives away is listed once it was drawn across a plane. */
  readonly fallbacks: Fallback[];
  /** Makes the object whole again, and frees the GPU memory that clipping it took. */
  dispose(): void;
}
