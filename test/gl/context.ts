import { onTestFinished } from 'vitest';
import { createContext } from 'webgpu-clip/gl';

/** A context that is destroyed with the test. Its coordinates are pixels, unless it has a canvas. */
export async function open(options) {
  const gl = await createContext(options);
  onTestFinished(() => gl.destroy());
  if (options.width && !options.canvas) {
    gl.matrixMode(gl.PROJECTION);
    gl.ortho(0, options.width, 0, options.height, -1, 1);
    gl.matrixMode(gl.MODELVIEW);
  }
  return gl;
}

export function rectangle(gl, left, bottom, right, top, z = 0) {
  gl.begin(gl.QUADS);
  gl.vertex(left, bottom, z);
  gl.vertex(right, bottom, z);
  gl.vertex(right, top, z);
  gl.vertex(left, top, z);
  gl.end();
}

/** RGBA bytes as a letter a pixel: the initial of a pure colour, `.` for black and `?` for any other. */
export const letters = (pixels) =>
  Array.from({ length: pixels.length / 4 }, (_, i) => {
    const rgb = [...pixels.subarray(i * 4, i * 4 + 3)];
    return rgb.some((value) => value % 255) ? '?' : '.rgybmcw'[(rgb[0] + 2 * rgb[1] + 4 * rgb[2]) / 255];
  }).join('');

/** The bottom row. */
export const row = async (gl) => letters(await gl.readPixels(0, 0, gl.getIntegerv(gl.SCISSOR_BOX)[2], 1));
