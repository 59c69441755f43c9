import { start } from './start.js';

const gl = await start();

// Both projections have their near plane at 1 and no far plane. The first maps depth to [−1, 1], the second to [1, 0].
const USUAL = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1, -1, 0, 0, -2, 0];
const REVERSED = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0];

/** A slanted panel that fills cell `i` of a 3 by 4 grid, whatever its distance. */
function panel(i: number, distance: number): void {
  const [x, y] = [((i % 3) - 1) * 0.62, (1.5 - Math.floor(i / 3)) * 0.47];
  gl.begin(gl.TRIANGLE_STRIP);
  for (const across of [-1, 1]) {
    for (const up of [-1, 1]) {
      const depth = distance * (1 + 0.1 * across + 0.03 * up);
      gl.vertex((x + 0.28 * across) * depth, (y + 0.2 * up) * depth, -depth);
    }
  }
  gl.end();
}

function half(left: number, projection: number[], depthMode: number, comparison: number, farthest: number): void {
  gl.viewport(left, 0, 480, 480);
  gl.clipControl(gl.LOWER_LEFT, depthMode);
  gl.depthFunc(comparison);
  gl.clearDepth(farthest);
  gl.clear(gl.DEPTH_BUFFER_BIT);
  gl.loadMatrix(projection);
  for (let i = 0; i < 12; i++) {
    const distance = 10 ** (i + 1);
    gl.color(0.9, 0.25, 0.2);
    panel(i, distance * 1.00001);
    gl.color(0.2, 0.7, 0.4);
    panel(i, distance);
  }
}

gl.clearColor(0.05, 0.06, 0.08, 1);
gl.clear(gl.COLOR_BUFFER_BIT);
gl.enable(gl.DEPTH_TEST);
gl.matrixMode(gl.PROJECTION);
half(0, USUAL, gl.NEGATIVE_ONE_TO_ONE, gl.LESS, 1);
half(480, REVERSED, gl.ZERO_TO_ONE, gl.GREATER, 0);
