import { describe, expect, test } from 'vitest';
import { ClipState, createClipper } from 'webgpu-clip';
import { Framebuffer } from '../../src/render/framebuffer.ts';
import { Rasterizer } from '../../src/render/rasterizer.ts';
import { submit, useDevice } from '../support/gpu.ts';

const size = { width: 8, height: 4 };
const plain = await useDevice();
const clamping = await useDevice({ requiredFeatures: ['depth-clip-control'] });

/** Counter-clockwise, over the upper half of the view. z runs from −2 on the left to 2 on the right. */
const RAMP = {
  positions: Float32Array.of(-1, 0, -2, 1, 0, 2, 1, 1, 2, -1, 1, -2),
  indices: Uint16Array.of(0, 1, 2, 0, 2, 3),
};
const RAMP_Z = [-1.75, -1.25, -0.75, -0.25, 0.25, 0.75, 1.25, 1.75];

async function byRasterizer(framebuffer, clipper, state, cullMode) {
  const rasterizer = new Rasterizer(framebuffer);
  const cut = clipper.createCut(clipper.createMesh(RAMP), { space: 'clip' });
  const fragment = { scissor: [0, 0, 8, 4], cullMode, depthCompare: 'always', depthWriteEnabled: true };
  rasterizer.draw(cut, { rgba: [1, 0, 0, 1] }, { clip: state.encodeOptions(), raster: state.rasterState(), fragment });
  rasterizer.submit();
}

/** As a port with its own shaders does it. */
async function byOwnPass(framebuffer, clipper, state, cullMode) {
  const { device } = clipper;
  const cut = clipper.createCut(clipper.createMesh(RAMP), { space: 'clip' });
  const { matrix, viewport, frontFace, unclippedDepth } = state.rasterState();
  const module = device.createShaderModule({
    code: `@vertex fn v(@location(0) p: vec4f) -> @builtin(position) vec4f { return mat4x4f(${matrix}) * p; }
           @fragment fn f() -> @location(0) vec4f { return vec4f(1, 0, 0, 1); }`,
  });
  const pipeline = device.createRenderPipeline({
    layout: 'auto',
    vertex: { module, buffers: cut.vertexLayout },
    primitive: { frontFace, cullMode, unclippedDepth },
    depthStencil: { format: 'depth32float', depthCompare: 'always', depthWriteEnabled: true },
    fragment: { module, targets: [{ format: 'rgba8unorm' }] },
  });
  submit(device, (encoder) => {
    cut.encode(encoder, state.encodeOptions());
    const pass = framebuffer.beginPass(encoder, {});
    pass.setPipeline(pipeline);
    pass.setViewport(...viewport);
    cut.draw(pass);
    pass.end();
  });
}

describe.each([
  ['the rasterizer with no feature', plain, byRasterizer],
  ['the rasterizer with depth-clip-control', clamping, byRasterizer],
  ["a port's own pass", clamping, byOwnPass],
])('%s', (_, device, draw) => {
  /** The depth of each red pixel and null for the others, bottom row first. */
  async function render(state, cullMode = 'back') {
    const [clipper, framebuffer] = [await createClipper(device), new Framebuffer(device, size)];
    await draw(framebuffer, clipper, state, cullMode);
    const [color, depth] = await Promise.all(['color', 'depth'].map((name) => framebuffer.read(name, [0, 0, 8, 4])));
    clipper.destroy();
    framebuffer.destroy();
    return Array.from(new Float32Array(depth.buffer), (z, i) => (color[i * 4] ? z : null));
  }

  describe.each([
    ['LOWER_LEFT', 'NEGATIVE_ONE_TO_ONE'],
    ['LOWER_LEFT', 'ZERO_TO_ONE'],
    ['UPPER_LEFT', 'NEGATIVE_ONE_TO_ONE'],
    ['UPPER_LEFT', 'ZERO_TO_ONE'],
  ])('%s, %s', (origin, depthMode) => {
    function stateFor(range = [0, 1]) {
      const state = new ClipState({ framebuffer: size });
      state.clipControl(state[origin], state[depthMode]);
      state.depthRange(...range);
      return state;
    }

    function expected([near, far], clamped) {
      const row = RAMP_Z.map((z) => (depthMode === 'ZERO_TO_ONE' ? z : (z + 1) / 2)).map((t) => {
        const within = Math.min(Math.max(t, 0), 1);
        return clamped || within === t ? expect.closeTo(near + within * (far - near), 5) : null;
      });
      const [drawn, empty] = [[...row, ...row], Array(16).fill(null)];
      return origin === 'LOWER_LEFT' ? [...empty, ...drawn] : [...drawn, ...empty];
    }

    test.each([
      [0, 1],
      [0.2, 0.7],
      [0.9, 0.1],
      [0.5, 0.5],
    ])('range %f to %f, clipped and clamped', async (...range) => {
      const state = stateFor(range);
      expect(await render(state)).toEqual(expected(range, false));
      state.enable(state.DEPTH_CLAMP);
      expect(await render(state)).toEqual(expected(range, true));
    });

    test('a triangle keeps its facing', async () => {
      const state = stateFor();
      expect(await render(state, 'front')).toEqual(Array(32).fill(null));
      state.frontFace(state.CW);
      expect(await render(state, 'front')).toEqual(expected([0, 1], false));
    });
  });
});
