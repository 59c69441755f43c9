import assert from 'node:assert/strict';
import { createClipper } from 'webgpu-clip';
import { createCaps } from 'webgpu-clip/caps';
import { createOcclusion } from 'webgpu-clip/occlusion';
import cases from '../gl/cases.json' with { type: 'json' };
import { differences } from '../gl/differences.ts';
import moreCases from '../gl/more-cases.json' with { type: 'json' };
import { assemble } from '../support/assemblies.ts';
import { countOf, FORMATS, picture, pipelineFor, SIZE } from '../support/picture.ts';
import { box, identity, join, torus, transformed, translation } from '../support/shapes.ts';
import { encodeNow, gpuTest } from './device.ts';

/** Clip space is the model's, so the view is along z, and the cap of this plane faces it. */
const planes = [[0, 0, 1, -0.5]];
const style = { viewProjection: identity(), width: SIZE, height: SIZE };
const block = box([-0.25, -0.25, 0.2], [0.25, 0.25, 0.8]);
const BLOCK_PIXELS = (SIZE / 4) ** 2;
const [RED, GREEN, BLUE] = ['255,0,0', '0,255,0', '0,0,255'];

gpuTest('a cut is drawn, and its cap and outline cover it', async (device) => {
  const clipper = await createClipper(device);
  const cut = encodeNow(device, clipper.createCut(clipper.createMesh(block), { sections: true }), { planes });
  const caps = await createCaps(cut, { ...FORMATS, colors: [1, 0, 0] });
  const pipeline = pipelineFor(device, cut, identity(), [0, 0, 1]);
  const draw = (options) =>
    picture(device, (pass) => {
      pass.setPipeline(pipeline);
      cut.draw(pass);
      caps.draw(pass, { ...style, ...options });
    });
  assert.equal(countOf(await draw({ fill: false }), BLUE), BLOCK_PIXELS);
  assert.equal(countOf(await draw(), RED), BLOCK_PIXELS);
  const outlined = await draw({ outlineWidth: 4, outlineColor: [0, 1, 0] });
  assert.ok(countOf(outlined, GREEN) >= 2 * SIZE);
});

gpuTest("an assembly's instances are drawn, and capped in their colours", async (device) => {
  const clipper = await createClipper(device);
  const offsets = [
    [-0.5, 0, 0],
    [0.5, 0, 0],
    [0, 0.5, 0.4],
    [0, -0.5, -0.4],
  ];
  const assembly = assemble(
    clipper,
    [block],
    offsets.map((offset) => ({ part: 0, matrix: translation(offset) })),
  );
  const cut = encodeNow(device, clipper.createCut(assembly, { sections: true }), { planes });
  const caps = await createCaps(cut, { ...FORMATS, colors: [1, 0, 0, 0, 1, 0, 1, 1, 1, 1, 1, 1] });
  const module = device.createShaderModule({
    code: `
      @vertex fn vertex(@location(0) p: vec3f, @location(4) offset: vec4f) -> @builtin(position) vec4f { return vec4f(p, 0) + offset; }
      @fragment fn fragment() -> @location(0) vec4f { return vec4f(0, 0, 1, 1); }`,
  });
  const pipeline = device.createRenderPipeline({
    layout: 'auto',
    vertex: { module, buffers: cut.vertexLayout },
    fragment: { module, targets: [{ format: FORMATS.colorFormat }] },
    depthStencil: { format: FORMATS.depthStencilFormat, depthCompare: 'less', depthWriteEnabled: true },
  });
  const draw = (fill) =>
    picture(device, (pass) => {
      pass.setPipeline(pipeline);
      cut.draw(pass);
      caps.draw(pass, { ...style, fill });
    });
  // Two are crossed, one is whole and one is removed.
  assert.equal(countOf(await draw(false), BLUE), 3 * BLOCK_PIXELS);
  const capped = await draw(true);
  for (const color of [RED, GREEN, BLUE]) assert.equal(countOf(capped, color), BLOCK_PIXELS, color);
});

gpuTest('occlusion leaves out what a wall hides, and keeps the wall', async (device) => {
  const clipper = await createClipper(device);
  const wall = box([-1, -1, 0.1], [1, 1, 0.2]);
  const hidden = transformed(torus(24, 48, 0.1), translation([0, 0, 0.7]));
  const cut = encodeNow(device, clipper.createCut(clipper.createMesh(join([wall, hidden], { parts: true }))), {});
  const occlusion = await createOcclusion(cut);
  const pipeline = pipelineFor(device, cut, identity(), [0, 0, 1]);
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING;
  const [color, depth] = Object.values(FORMATS).map((format) =>
    device.createTexture({ size: [SIZE, SIZE], format, usage }),
  );
  function draw(encoder, loadOp) {
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view: color.createView(), loadOp, storeOp: 'store' }],
      depthStencilAttachment: {
        view: depth.createView(),
        depthClearValue: 1,
        depthLoadOp: loadOp,
        depthStoreOp: 'store',
        stencilLoadOp: loadOp,
        stencilStoreOp: 'store',
      },
    });
    pass.setPipeline(pipeline);
    occlusion.draw(pass);
    pass.end();
  }
  for (let frame = 0; frame < 3; frame++) {
    const encoder = device.createCommandEncoder();
    occlusion.predict(encoder, { viewProjection: identity() });
    draw(encoder, 'clear');
    occlusion.correct(encoder, { depth });
    draw(encoder, 'load');
    device.queue.submit([encoder.finish()]);
  }
  assert.equal(await occlusion.count(), wall.indices.length / 3);
});

gpuTest('the OpenGL context answers and draws as Mesa does', async (device) => {
  for (const recorded of [...cases, ...moreCases]) {
    assert.deepEqual(await differences(device, recorded), [], recorded.name);
  }
});
