import { add, dot, scale, subtract, type Vec3 } from './vec3.js';

export interface Bounds {
  min: Vec3;
  max: Vec3;
  center: Vec3;
  /** Half the diagonal, or 1 for a single point. */
  radius: number;
}

function between(min: Vec3, max: Vec3): Bounds {
  return { min, max, center: scale(add(min, max), 0.5), radius: Math.hypot(...subtract(max, min)) / 2 || 1 };
}

/** The box around the vertices that the meshes use. */
export function boundsOf(meshes: readonly { positions: Float32Array; indices: Uint32Array }[]): Bounds {
  const min: Vec3 = [Infinity, Infinity, Infinity];
  const max: Vec3 = [-Infinity, -Infinity, -Infinity];
  for (const { positions, indices } of meshes) {
    for (let corner = 0; corner < indices.length; corner++) {
      for (let axis = 0; axis < 3; axis++) {
        const value = positions[indices[corner] * 3 + axis];
        if (value < min[axis]) min[axis] = value;
        if (value > max[axis]) max[axis] = value;
      }
    }
  }
  return between(min, max);
}

/** Adds `share` of the radius on every side. */
export function pad({ min, max, radius }: Bounds, share: number): Bounds {
  const margin = scale([1, 1, 1], radius * share);
  return between(subtract(min, margin), add(max, margin));
}

export function corners({ min, max }: Bounds): Vec3[] {
  const ends = [min, max];
  return ends.flatMap(([x]) => ends.flatMap(([, y]) => ends.map(([, , z]): Vec3 => [x, y, z])));
}

/** The least and the greatest of `direction · p` over the box. */
export function span(bounds: Bounds, direction: Vec3): [number, number] {
  const values = corners(bounds).map((corner) => dot(corner, direction));
  return [Math.min(...values), Math.max(...values)];
}
