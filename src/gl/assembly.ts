// Turns the vertices between `begin` and `end` into separate points, lines or triangles.
import type { Topology } from '../mesh/types.js';
import { GL } from '../state/constants.js';

export function topologyOf(mode: number): Topology {
  if (mode === GL.POINTS) return 'point-list';
  return mode < GL.TRIANGLES ? 'line-list' : 'triangle-list';
}

/**
 * Calls `emit` for each primitive in order, with the numbers of its vertices and of the one whose colour flat shading
 * takes. Vertices that complete no primitive are left out. Quads are split as Mesa splits them when it clips.
 */
export function assemble(mode: number, count: number, emit: (corners: number[], provoking: number) => void): void {
  switch (mode) {
    case GL.POINTS:
      for (let i = 0; i < count; i++) emit([i], i);
      break;
    case GL.LINES:
      for (let i = 1; i < count; i += 2) emit([i - 1, i], i);
      break;
    case GL.LINE_STRIP:
    case GL.LINE_LOOP:
      for (let i = 1; i < count; i++) emit([i - 1, i], i);
      if (mode === GL.LINE_LOOP && count > 1) emit([count - 1, 0], 0);
      break;
    case GL.TRIANGLES:
      for (let i = 2; i < count; i += 3) emit([i - 2, i - 1, i], i);
      break;
    case GL.TRIANGLE_STRIP:
      for (let i = 2; i < count; i++) emit(i % 2 ? [i - 1, i - 2, i] : [i - 2, i - 1, i], i);
      break;
    case GL.TRIANGLE_FAN:
    case GL.POLYGON:
      for (let i = 2; i < count; i++) emit([0, i - 1, i], mode === GL.POLYGON ? 0 : i);
      break;
    case GL.QUADS:
      for (let i = 3; i < count; i += 4) {
        emit([i - 3, i - 2, i], i);
        emit([i - 2, i - 1, i], i);
      }
      break;
    case GL.QUAD_STRIP:
      for (let i = 3; i < count; i += 2) {
        emit([i - 1, i - 3, i], i);
        emit([i - 3, i - 2, i], i);
      }
  }
}
