import type { Mesh } from 'three';
import { OBJLoader } from 'three/addons/loaders/OBJLoader.js';
import type { Topology } from 'webgpu-clip';
import { concat, List } from '../arrays.js';
import { checkPrimitiveCount } from '../limits.js';
import { CORNERS, NONE, type Channel, type Piece } from '../source.js';
import type { Batch } from './obj-batch.js';
import { triangulate } from './polygon.js';
import { joinPositions, type Positions, type Precision } from './precision.js';

function parse(text: string): { position: Float32Array; normal?: Float32Array; color?: Float32Array } {
  const { position, normal, color } = (new OBJLoader().parse(text).children[0] as Mesh).geometry.attributes;
  return {
    position: position.array as Float32Array,
    normal: normal?.array as Float32Array | undefined,
    color: color?.array as Float32Array | undefined,
  };
}

/** Which of a statement's corners make up its primitives. */
const SPLIT: Record<Topology, typeof triangulate> = {
  'triangle-list': triangulate,
  'line-list': (_, corners) => corners.slice(1).flatMap((_, i) => [i, i + 1]),
  'point-list': (_, corners) => corners.map((_, i) => i),
};

/** What OBJLoader makes of the batches of one part and one topology. */
export class ObjGeometry {
  private readonly positions: Positions[] = [];
  private readonly normals: Float32Array[] = [];
  private readonly colors: Float32Array[] = [];
  /** For each corner of each primitive: its place in the arrays above, and its material or `NONE`. */
  private readonly indices = new List(Uint32Array);
  private readonly materials = new List(Uint32Array);
  private length = 0;

  constructor(private readonly topology: Topology) {}

  load(batch: Batch, precision: Precision): void {
    const text = batch.text();
    const { position, normal, color } = parse(text);
    const positions = precision.restore(position, text, (text) => parse(text).position);
    this.positions.push(positions);
    // Where there are none, the loader makes up flat ones.
    if (normal && batch.hasNormals) this.normals.push(normal);
    if (color) this.colors.push(color);

    // The loader splits a face as a fan, which is wrong if it is concave. Each further triangle ends in a new corner.
    const fanned = this.topology === 'triangle-list';
    let next = 0;
    batch.sizes.forEach((size, statement) => {
      const corners: number[] = [];
      for (let i = 0; i < size; i++, next++) corners.push(fanned && i > 2 ? (next += 2) : next);
      for (const corner of SPLIT[this.topology](positions, corners)) {
        this.indices.push(this.length + corners[corner]);
        this.materials.push(batch.materials[statement]);
      }
    });
    this.length += next;
    checkPrimitiveCount(this.indices.length / CORNERS[this.topology]);
  }

  /** @param palette Linear rgb of the materials, for corners without a colour of their own. */
  toPiece(palette: Float32Array): Piece {
    const indices = this.indices.view();
    const materials = this.materials.view();
    const channel = (batches: Float32Array[]): Channel | undefined =>
      batches.length > 0 ? { values: concat(Float32Array, batches), indices } : undefined;

    const colors = concat(Float32Array, this.colors);
    indices.forEach((index, i) => {
      if (Number.isNaN(colors[3 * index]) && materials[i] !== NONE)
        colors.set(palette.subarray(3 * materials[i], 3 * materials[i] + 3), 3 * index);
    });
    return {
      topology: this.topology,
      positions: { values: joinPositions(this.positions), indices },
      normals: channel(this.normals),
      colors: colors.length > 0 ? { values: colors, indices } : { values: palette, indices: materials },
    };
  }
}
