import { computed } from '@preact/signals-core';
import { mat4 } from 'gl-matrix';
import { ClipState } from 'webgpu-clip';
import { basisOf, HALF_HEIGHT } from '../camera/camera.js';
import { equation } from '../math/plane.js';
import { dot } from '../math/vec3.js';
import type { View } from '../camera/view.js';
import type { Raster } from '../gpu/surface.js';
import { bounds } from '../parts/state.js';
import { planes } from '../planes/state.js';
import { clipControl } from '../ui/settings.js';
import { view } from '../camera/state.js';

/** gl-matrix writes doubles only into an array that holds them. */
const matrix = (): number[] => new Array<number>(16);

function viewMatrix({ camera, eye }: View): number[] {
  const { right, up, back } = basisOf(camera);
  const rows = [...[right, up, back].flatMap((axis) => [...axis, -dot(axis, eye)]), 0, 0, 0, 1];
  return Array.from(mat4.transpose(matrix(), rows));
}

/** Fills the depth mode's range. Reversed depth swaps near and far here, which unlike `depthRange` keeps precision. */
function projectionMatrix({ camera, size }: View, [near, far]: number[], zeroToOne: boolean): mat4 {
  const aspect = size.width / size.height;
  if (camera.perspective) {
    return (zeroToOne ? mat4.perspectiveZO : mat4.perspectiveNO)(
      matrix(),
      2 * Math.atan(HALF_HEIGHT),
      aspect,
      near,
      far,
    );
  }
  const top = camera.distance * HALF_HEIGHT;
  return (zeroToOne ? mat4.orthoZO : mat4.orthoNO)(matrix(), -top * aspect, top * aspect, -top, top, near, far);
}

/** The camera, the planes and the clip-control panel, set as an OpenGL program would set them. */
const clipState = computed(() => {
  const gl = new ClipState({ framebuffer: view.value.size });
  const depths = view.value.depthRange(bounds.value);
  if (clipControl.reversedDepth.value) depths.reverse();

  gl.clipControl(gl[clipControl.origin.value], gl[clipControl.depthMode.value]);
  gl.matrixMode(gl.PROJECTION);
  gl.loadMatrix(projectionMatrix(view.value, depths, clipControl.depthMode.value === 'ZERO_TO_ONE'));
  gl.matrixMode(gl.MODELVIEW);
  gl.loadMatrix(viewMatrix(view.value));
  for (const plane of planes.value) {
    gl.clipPlane(gl.CLIP_PLANE0 + plane.id - 1, equation(plane));
    if (plane.enabled) gl.enable(gl.CLIP_PLANE0 + plane.id - 1);
  }
  return gl;
});

export const raster = computed((): Raster => {
  const gl = clipState.value;
  const { matrix: toWebGpu, frontFace } = gl.rasterState();
  const modelview = gl.getDoublev(gl.MODELVIEW_MATRIX);
  const projection = mat4.multiply(matrix(), toWebGpu, gl.getDoublev(gl.PROJECTION_MATRIX));
  return {
    view: modelview,
    viewProjection: mat4.multiply(matrix(), projection, modelview),
    frontFace,
    depthCompare: clipControl.reversedDepth.value ? 'greater' : 'less',
  };
});

/** What OpenGL answers for `CLIP_PLANE0 + index`. */
export const eyeEquations = computed(() => {
  const gl = clipState.value;
  return planes.value.map(({ id }) => {
    const name = gl.CLIP_PLANE0 + id - 1;
    return { index: id - 1, enabled: gl.isEnabled(name), equation: gl.getClipPlane(name) };
  });
});
