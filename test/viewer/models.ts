// Small models and sections for the tests that need no browser.
import { BoxGeometry } from 'three';
import { expect } from 'vitest';
import { assemble } from '../../demo/files/mesh/assemble.ts';
import { bodyOf } from '../../demo/files/source.ts';

export const near = (values, digits = 6) => values.map((value) => expect.closeTo(value, digits));

/** A box as a piece of a body, with vertices of its own for every corner. */
export function boxPiece(min, max, tint = undefined) {
  const size = max.map((end, axis) => end - min[axis]);
  const geometry = new BoxGeometry(...size).translate(...min.map((end, axis) => end + size[axis] / 2));
  const values = geometry.toNonIndexed().attributes.position.array;
  return { topology: 'triangle-list', positions: { values, indices: Uint32Array.from(Array(36).keys()) }, tint };
}

/** A model with a node for each piece. */
export const modelOf = (...pieces) =>
  assemble(
    pieces.map((piece, index) => bodyOf(`Part ${index}`, [piece])),
    { name: 'test', up: 'y' },
  );

/** Points of a circle in the plane z = 0. */
export const ring = (count, radius, [x, y] = [0, 0], turns = 1) =>
  Array.from({ length: count }, (_, index) => (2 * Math.PI * turns * index) / count).map((angle) => [
    x + radius * Math.cos(angle),
    y + radius * Math.sin(angle),
    0,
  ]);
