// Boxes along the axes, in flat arrays as shaders read them. `at` is the index of a box's first float.
import { Box } from '../../wgsl/lib/hierarchy.wgsl?layout';
import type { Primitives } from './primitives.js';

/** The floats of a box. Its least xyz come first. */
export const BOX = Box.words;
/** Where its greatest xyz start. */
export const HIGH = Box.high;

/** Writes the box of `count` primitives, from `first` on. */
export function fitBox(primitives: Primitives, first: number, count: number, boxes: Float32Array, at: number): void {
  const { vertices, stride, indices, arity } = primitives;
  let x0 = Infinity;
  let y0 = Infinity;
  let z0 = Infinity;
  let x1 = -Infinity;
  let y1 = -Infinity;
  let z1 = -Infinity;
  for (let i = first * arity, end = i + count * arity; i < end; i++) {
    const vertex = indices[i] * stride;
    const x = vertices[vertex];
    const y = vertices[vertex + 1];
    const z = vertices[vertex + 2];
    if (x < x0) x0 = x;
    if (x > x1) x1 = x;
    if (y < y0) y0 = y;
    if (y > y1) y1 = y;
    if (z < z0) z0 = z;
    if (z > z1) z1 = z;
  }
  boxes[at] = x0;
  boxes[at + 1] = y0;
  boxes[at + 2] = z0;
  boxes[at + HIGH] = x1;
  boxes[at + HIGH + 1] = y1;
  boxes[at + HIGH + 2] = z1;
}

/** Makes a box hold nothing, so that merging another into it gives that one. */
export function clearBox(boxes: Float32Array, at: number): void {
  for (let k = at; k < at + 3; k++) {
    boxes[k] = Infinity;
    boxes[k + HIGH] = -Infinity;
  }
}

export function emptyBoxes(count: number): Float32Array {
  const boxes = new Float32Array(count * BOX);
  for (let at = 0; at < boxes.length; at += BOX) clearBox(boxes, at);
  return boxes;
}

/** Grows a box to hold the one at `other[otherAt]`. */
export function mergeBox(boxes: Float32Array, at: number, other: Float32Array, otherAt: number): void {
  for (let k = 0; k < 3; k++) {
    boxes[at + k] = Math.min(boxes[at + k], other[otherAt + k]);
    boxes[at + HIGH + k] = Math.max(boxes[at + HIGH + k], other[otherAt + HIGH + k]);
  }
}

/** A box around each `count` consecutive boxes, which lie `stride` floats apart. */
export function parentBoxes(boxes: Float32Array, count: number, stride = BOX): Float32Array {
  const parents = emptyBoxes(Math.ceil(boxes.length / stride / count));
  for (let i = 0; i * stride < boxes.length; i++) mergeBox(parents, Math.floor(i / count) * BOX, boxes, i * stride);
  return parents;
}

export const longestSide = (boxes: Float32Array, at = 0): number =>
  Math.max(boxes[at + HIGH] - boxes[at], boxes[at + HIGH + 1] - boxes[at + 1], boxes[at + HIGH + 2] - boxes[at + 2]);
