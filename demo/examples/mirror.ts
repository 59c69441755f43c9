import { start } from './start.js';

const gl = await start();
const clips = document.querySelector('input')!;
const STEP = Math.PI / 24;

/** A vertex of a ring in the xy plane, by its angles along the ring and around the tube. */
function ringVertex(along: number, around: number): void {
  const light = 0.65 + 0.35 * Math.sin(around);
  gl.color(light, light * (0.55 + 0.3 * Math.sin(along)), light * (0.35 + 0.3 * Math.cos(along)));
  const radius = 1.4 + 0.3 * Math.cos(around);
  gl.vertex(radius * Math.cos(along), radius * Math.sin(along), 0.3 * Math.sin(around));
}

/** Draws the ring as far as it is above the mirror. `side` is −1 for its reflection. */
function ring(seconds: number, side: number): void {
  gl.pushMatrix();
  gl.scale(1, side, 1);
  // The plane is fixed by the modelview matrix of this moment, so it is mirrored too, but does not turn with the ring.
  gl.clipPlane(gl.CLIP_PLANE0, [0, 1, 0, 0]);
  if (clips.checked) gl.enable(gl.CLIP_PLANE0);
  gl.translate(0, 0.4, 0);
  gl.rotate(20 * seconds, 0, 1, 0);
  gl.rotate(-30, 1, 0, 0);
  for (let i = 0; i < 48; i++) {
    gl.begin(gl.QUAD_STRIP);
    for (let k = 0; k <= 48; k += 3) {
      ringVertex(i * STEP, k * STEP);
      ringVertex((i + 1) * STEP, k * STEP);
    }
    gl.end();
  }
  gl.disable(gl.CLIP_PLANE0);
  gl.popMatrix();
}

function mirror(): void {
  gl.color(0.2, 0.32, 0.48, 0.6);
  gl.begin(gl.POLYGON);
  for (let i = 0; i < 96; i++) gl.vertex(4.2 * Math.cos((i * STEP) / 2), 0, 4.2 * Math.sin((i * STEP) / 2));
  gl.end();
}

function frame(milliseconds: number): void {
  gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  ring(milliseconds / 1000, -1);
  mirror();
  ring(milliseconds / 1000, 1);
  requestAnimationFrame(frame);
}

gl.clearColor(0.05, 0.06, 0.08, 1);
gl.enable(gl.DEPTH_TEST);
gl.enable(gl.BLEND);
gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
gl.matrixMode(gl.PROJECTION);
gl.frustum(-0.48, 0.48, -0.27, 0.27, 1, 30);
gl.matrixMode(gl.MODELVIEW);
gl.translate(0, 0.2, -10.5);
gl.rotate(24, 1, 0, 0);
gl.rotate(30, 0, 1, 0);
requestAnimationFrame(frame);
