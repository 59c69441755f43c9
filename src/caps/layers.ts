// One stencil cannot tell bodies apart, so bodies whose boxes meet are capped in different layers, one after the other.
import { RECTANGLE_GROWTH } from '../../wgsl/lib/caps.wgsl?layout';
import { Body } from '../../wgsl/lib/contour.wgsl?layout';
import { Cluster } from '../../wgsl/lib/hierarchy.wgsl?layout';
import { emptyBoxes, longestSide, mergeBox } from '../base/boxes.js';
import { floatsOf } from '../base/primitives.js';
import type { ClipMesh } from '../mesh/mesh.js';

export interface Layers {
  /** A `Body` for each part. */
  readonly bodies: Uint32Array;
  readonly count: number;
  /** The longest side of any body's box. */
  readonly bodySize: number;
  /** For each layer, whether its boxes stay apart when they are grown into rectangles. */
  readonly staysApart: readonly boolean[];
}

/** Colours boxes so that none meets another of its colour, in one sweep along the longest axis. */
function colour(boxes: Float32Array, bodies: number[], whole: Float32Array): number[][] {
  const sizes = [0, 1, 2].map((k) => whole[k + Body.high] - whole[k]);
  const axis = sizes.indexOf(Math.max(...sizes));
  const low = (body: number, k: number): number => boxes[body * Body.words + Body.low + k];
  const high = (body: number, k: number): number => boxes[body * Body.words + Body.high + k];
  const meet = (a: number, b: number, k: number): boolean => low(a, k) <= high(b, k) && low(b, k) <= high(a, k);

  const layers: { all: number[]; active: number[] }[] = [];
  for (const body of bodies.sort((a, b) => low(a, axis) - low(b, axis))) {
    const layer =
      layers.find(({ active }) => {
        let kept = 0;
        let free = true;
        for (const other of active) {
          if (!meet(body, other, axis)) continue;
          active[kept++] = other;
          free &&= !(meet(body, other, (axis + 1) % 3) && meet(body, other, (axis + 2) % 3));
        }
        active.length = kept;
        return free;
      }) ?? layers[layers.push({ all: [], active: [] }) - 1];
    layer.all.push(body);
    layer.active.push(body);
  }
  return layers.map(({ all }) => all);
}

function grown(boxes: Float32Array): Float32Array {
  const rectangles = boxes.slice();
  for (let at = 0; at < boxes.length; at += Body.words) {
    const size = longestSide(boxes, at);
    for (let k = at; k < at + 3; k++) {
      rectangles[k + Body.low] -= size * RECTANGLE_GROWTH;
      rectangles[k + Body.high] += size * RECTANGLE_GROWTH;
    }
  }
  return rectangles;
}

export function planLayers(mesh: ClipMesh): Layers {
  const boxes = emptyBoxes(Math.max(mesh.partCount, 1));
  for (const { clusters, clusterCount } of mesh.chunks) {
    const clusterBoxes = floatsOf(clusters);
    for (let c = 0; c < clusterCount; c++) {
      mergeBox(boxes, clusters[c * Cluster.words + Cluster.body] * Body.words, clusterBoxes, c * Cluster.words);
    }
  }
  const bodies = [...new Set(mesh.runs.map(({ body }) => body))];
  const { box } = mesh.extent;
  const layers = box ? colour(boxes, bodies, box) : bodies.map((body) => [body]);

  // Where bodies overlap the earlier layer shows, and a bolt should show in the block around it.
  const sizeOf = (body: number): number =>
    [0, 1, 2].reduce((sum, k) => sum + boxes[body * Body.words + k + Body.high] - boxes[body * Body.words + k], 0);
  const largest = new Map(
    layers.map((layer) => [layer, layer.reduce((most, body) => Math.max(most, sizeOf(body)), 0)]),
  );
  layers.sort((a, b) => largest.get(a)! - largest.get(b)!);

  const rectangles = grown(boxes);
  const staysApart = layers.map((layer) => !!box && colour(rectangles, layer, box).length === 1);

  const words = new Uint32Array(boxes.buffer);
  let bodySize = box ? 0 : Infinity;
  layers.forEach((layer, i) => {
    for (const at of layer.map((body) => body * Body.words)) {
      words[at + Body.layer] = i;
      words[at + Body.isInBox] = Number(!!box);
      bodySize = Math.max(bodySize, longestSide(boxes, at));
    }
  });
  return { bodies: words, count: Math.max(layers.length, 1), bodySize, staysApart };
}
