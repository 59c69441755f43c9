// Caps of many parts whose boxes overlap. Such parts cannot share the stencil, so they take more draws.
import { BoxGeometry, MathUtils } from 'three';
import { joined, normalised } from '../meshes/geometry.js';
import type { BenchMesh, Triangles } from '../meshes/mesh.js';
import { clipper } from '../methods/clipper.js';
import { describe, type Lineup } from './case.js';
import { halfCut } from './frames.js';
import { timeRatio } from './targets.js';

/** A bar of 204 triangles along x. */
const bar = (length: number, thickness: number): BoxGeometry => new BoxGeometry(length, thickness, thickness, 25, 1, 1);

function partsOf(name: string, count: number, shapeAt: (part: number) => BoxGeometry): BenchMesh {
  const all = joined(count, (part): Triangles => {
    const { attributes, index } = shapeAt(part);
    return { positions: attributes.position.array as Float32Array, indices: Uint32Array.from(index!.array) };
  });
  const size = all.indices.length / count;
  return {
    ...normalised(name, all),
    parts: Array.from({ length: count }, (_, i) => ({ first: i * size, count: size })),
  };
}

/** Bars side by side in a square, which never touch. From end to end, each leans by about `lean` places. */
function bundle(name: string, count: number, lean: number): BenchMesh {
  const across = Math.ceil(Math.sqrt(count));
  const length = 3 * across;
  const angle = Math.atan(lean / length);
  return partsOf(name, count, (i) =>
    bar(length * (1 + MathUtils.seededRandom(i) / 4), 0.6)
      .translate(0, i % across, Math.floor(i / across))
      .rotateZ(angle)
      .rotateY(-angle),
  );
}

function capped(mesh: BenchMesh, boxes: string): Lineup {
  const scene = halfCut(mesh);
  const [open, filled] = [clipper(scene), clipper(scene, { look: 'capped' })];
  return {
    description: describe(mesh, `One moving plane crosses them all, and the cuts are filled. ${boxes}`),
    methods: [open, filled],
    targets: [timeRatio(filled, open, 1.5)],
  };
}

export const apart = (count: number): Lineup => capped(bundle('upright bundle', count, 0), 'No boxes overlap.');

export const neighbours = (count: number): Lineup =>
  capped(bundle('leaning bundle', count, 1), "Each box overlaps its eight neighbours'.");

export const allOverlapping = (count: number): Lineup =>
  capped(bundle('slanted bundle', count, 3 * Math.sqrt(count)), 'All boxes overlap.');
