// OpenGL's window coordinates, which start at the lower left, in WebGPU's terms.
import { clamp } from './arguments.js';
import { GL } from './constants.js';
import type { FramebufferSize, RasterState } from './types.js';
import type { Values, Variables } from './variables.js';

export type Rectangle = [x: number, y: number, width: number, height: number];

/** The part of an OpenGL rectangle that lies in the framebuffer, measured from the upper left. */
export function visiblePart([x, y, width, height]: Values, framebuffer: FramebufferSize): Rectangle {
  const [left, right] = [x, x + width].map((edge) => clamp(edge, 0, framebuffer.width));
  const [bottom, top] = [y, y + height].map((edge) => clamp(edge, 0, framebuffer.height));
  return [left, framebuffer.height - top, right - left, top - bottom];
}

/** Scale and offset along one axis, from device coordinates of a whole span to those of a part of it. */
function zoom(start: number, length: number, partStart: number, partLength: number): [number, number] {
  return partLength ? [length / partLength, (2 * (start - partStart) + length - partLength) / partLength] : [1, 0];
}

export function rasterStateOf(variables: Variables, framebuffer: FramebufferSize): RasterState {
  const [x, y, width, height] = variables.get(GL.VIEWPORT);
  // A viewport of no width or height still shows points and lines, in the pixels beside it.
  const visible = visiblePart([width ? x : x - 1, height ? y : y - 1, width || 2, height || 2], framebuffer);
  const [left, top, visibleWidth, visibleHeight] = visible;
  const [xScale, xOffset] = zoom(x, width, left, visibleWidth);
  const [yScale, yOffset] = zoom(y, height, framebuffer.height - top - visibleHeight, visibleHeight);
  const flipped = variables.is(GL.CLIP_ORIGIN, GL.UPPER_LEFT);

  // Under ZERO_TO_ONE, z passes untouched: any offset would cost reversed depth its precision.
  let [zScale, zOffset] = variables.is(GL.CLIP_DEPTH_MODE, GL.ZERO_TO_ONE) ? [1, 0] : [0.5, 0.5];
  const [near, far] = variables.get(GL.DEPTH_RANGE);
  // WebGPU refuses minDepth > maxDepth, so z is turned round instead of the range.
  if (near > far) [zScale, zOffset] = [-zScale, 1 - zOffset];

  return {
    matrix: [xScale, 0, 0, 0, 0, flipped ? -yScale : yScale, 0, 0, 0, 0, zScale, 0, xOffset, yOffset, zOffset, 1],
    viewport: [...visible, Math.min(near, far), Math.max(near, far)],
    // UPPER_LEFT mirrors the image, yet each triangle keeps its facing.
    frontFace: variables.is(GL.FRONT_FACE, GL.CCW) === flipped ? 'cw' : 'ccw',
    unclippedDepth: variables.is(GL.DEPTH_CLAMP),
  };
}
