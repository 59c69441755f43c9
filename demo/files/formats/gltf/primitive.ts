import type { Accessor, Primitive } from '@gltf-transform/core';
import type { Topology } from 'webgpu-clip';
import { sequence } from '../../arrays.js';
import { formatCount } from '../../limits.js';
import type { Channel, Piece } from '../../source.js';
import { elementsOf } from './accessors.js';
import { uvsOf, type Paint } from './materials.js';

interface Mode {
  topology: Topology;
  /** How many corners the list has for `count` indices. */
  corners(count: number): number;
  /** Which of the `count` indices a corner of the list is. Absent for lists. */
  source?(corner: number, count: number): number;
}

const asList = (topology: Topology, size: number): Mode => ({
  topology,
  corners(count) {
    if (count % size !== 0) throw new Error(`damaged: a ${topology} has ${formatCount(count)} indices`);
    return count;
  },
});

const stripCorners = (count: number): number => 3 * Math.max(count - 2, 0);
const STRIP_ORDER = [0, 1, 2, 0, 2, 1];

/** By glTF's number: points, lines, line loop, line strip, triangles, triangle strip, triangle fan. */
const MODES: Mode[] = [
  asList('point-list', 1),
  asList('line-list', 2),
  { topology: 'line-list', corners: (count) => 2 * count, source: (i, count) => ((i + 1) >> 1) % count },
  { topology: 'line-list', corners: (count) => 2 * Math.max(count - 1, 0), source: (i) => (i + 1) >> 1 },
  asList('triangle-list', 3),
  { topology: 'triangle-list', corners: stripCorners, source: (i) => Math.floor(i / 3) + STRIP_ORDER[i % 6] },
  { topology: 'triangle-list', corners: stripCorners, source: (i) => (i % 3 ? Math.floor(i / 3) + (i % 3) : 0) },
];

/** A primitive as a list, in its mesh's space, with its morph targets at the given weights. */
export function toPiece(primitive: Primitive, position: Accessor, weights: number[], paint: Paint): Piece {
  const mode = MODES[primitive.getMode()];
  if (!mode) throw new Error(`damaged: ${primitive.getMode()} is not a primitive mode`);
  const vertexCount = position.getCount();
  const given = primitive.getIndices()?.getArray() ?? sequence(vertexCount);
  const indices = new Uint32Array(mode.corners(given.length));
  for (let i = 0; i < indices.length; i++) {
    const index = given[mode.source?.(i, given.length) ?? i];
    if (!(index >= 0 && index < vertexCount))
      throw new Error(`the index ${index} is out of range: there are ${formatCount(vertexCount)} vertices`);
    indices[i] = index;
  }

  function channel(semantic: string): Channel | undefined {
    const accessor = primitive.getAttribute(semantic);
    if (!accessor) return undefined;
    let values = elementsOf(accessor, 3);
    primitive.listTargets().forEach((target, i) => {
      const displacement = weights[i] && target.getAttribute(semantic);
      if (!displacement) return;
      const offsets = elementsOf(displacement, 3);
      values = Float64Array.from(values, (value, j) => value + weights[i] * offsets[j]);
    });
    return { values, indices };
  }

  const uvs = uvsOf(primitive, paint);
  return {
    topology: mode.topology,
    positions: channel('POSITION')!,
    normals: channel('NORMAL'),
    colors: channel('COLOR_0'),
    tint: paint.tint,
    ...(uvs && { texture: paint.texture, uvs: { values: uvs, indices } }),
  };
}
