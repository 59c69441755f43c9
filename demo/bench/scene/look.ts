// What every method's shading is made from. Colours are linear RGB.
import type { Vec3 } from '../meshes/mesh.js';

export const BACKGROUND: Vec3 = [1, 1, 1];
export const SURFACE_COLOR: Vec3 = [0.45, 0.62, 0.85];
export const CAP_COLOR: Vec3 = [0.9, 0.4, 0.2];

/** The unit direction to the one light. */
export const LIGHT: Vec3 = [0.36, 0.48, 0.8];

/** The share of the surface's colour that shows without that light. */
export const AMBIENT = 0.3;
