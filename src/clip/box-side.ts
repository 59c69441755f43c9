// On which side of a plane a box lies. Every encode asks this thousands of times, so it reads flat arrays alone.
import type { Extent } from './view.js';

/** Twice the margin in box.wgsl, so that the CPU never settles a box that the GPU would look into. */
const MARGIN = 2 ** -18;
const ORIGIN_MARGIN = 2 ** -22;
/** A GPU may flush a distance this small to zero, which is inside. */
const FLUSHED = 2 ** -120;

/** The origin, then for each plane its normal, its distance at the origin, and how uncertain that is. */
export function gaugeOf(planes: readonly number[][], { origin, wRange: [low, high] }: Extent): number[] {
  const gauge = [...origin];
  for (const [a, b, c, d] of planes) {
    const middle = (d * (low + high)) / 2;
    const stored = Math.abs(a * origin[0]) + Math.abs(b * origin[1]) + Math.abs(c * origin[2]);
    gauge.push(a, b, c, middle, Math.abs(middle) * MARGIN + Math.abs(d) * (high - low) + stored * ORIGIN_MARGIN);
  }
  return gauge;
}

/** 1 if the plane keeps all of the box at `boxes[at]`, `grown` on each side; -1 if none of it, and 0 if that is not sure. */
export function sideOfBox(
  gauge: readonly number[],
  plane: number,
  boxes: Float32Array,
  at: number,
  grown: number,
): number {
  const start = 3 + plane * 5;
  let middle = gauge[start + 3];
  let radius = gauge[start + 4];
  for (let k = 0; k < 3; k++) {
    const half = (boxes[at + k + 4] - boxes[at + k]) / 2 + grown;
    const centre = (boxes[at + k + 4] + boxes[at + k]) / 2 - gauge[k];
    middle += gauge[start + k] * centre;
    radius += Math.abs(gauge[start + k]) * (half + (Math.abs(centre) + half) * MARGIN);
  }
  return middle >= radius ? 1 : middle < -radius - FLUSHED ? -1 : 0;
}
