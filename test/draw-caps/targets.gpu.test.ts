// Caps in the caller's own passes.
import { mat4, vec3 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { createClipper } from 'webgpu-clip';
import { createCaps } from 'webgpu-clip/caps';
import { cutOnce, encodeNow } from '../support/cut.ts';
import { useDevice } from '../support/gpu.ts';
import { lookFrom } from '../support/picture.ts';
import { BOX_FACES, box, cube, identity, insideOut, join, translation } from '../support/shapes.ts';

const device = await useDevice();
const clipper = await createClipper(device);

const SIZE = 32;
const depthStencilFormat = 'depth24plus-stencil8';
/** Looks down the z axis at [-2, 2]². Depth is 0.5 at z = 0. */
const FROM_ABOVE = mat4.orthoZO(identity(), -2, 2, -2, 2, -5, 5);
const UNIT = (SIZE / 4) ** 2;
const lowerHalf = { planes: [[0, 0, -1, 0]] };

const CAP = `struct Cap {
  @location(0) position: vec3f,
  @location(1) @interpolate(flat, either) normal: vec3f,
  @location(2) @interpolate(flat, either) plane: u32,
  @location(3) @interpolate(flat, either) part: u32,
  @location(4) @interpolate(flat, either) instance: u32,
  @location(5) @interpolate(flat, either) color: vec3f,
}`;
const fragmentOf = (code, ...formats) => ({
  module: device.createShaderModule({ code: CAP + code }),
  targets: formats.map((format) => format && { format }),
});
const ids = (before = '') =>
  fragmentOf(
    `@fragment fn main(cap: Cap) -> @location(0) vec4u { ${before} return vec4u(cap.instance, cap.part, cap.plane, 1); }`,
    'rgba32uint',
  );

const copyDepth = device.createComputePipeline({
  layout: 'auto',
  compute: {
    module: device.createShaderModule({
      code: `@group(0) @binding(0) var depth: texture_depth_2d;
        @group(0) @binding(1) var copy: texture_storage_2d<rgba32float, write>;
        @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) {
          textureStore(copy, id.xy, vec4f(textureLoad(depth, id.xy, 0)));
        }`,
    }),
  },
});

/** Draws the caps into targets of these formats. Returns the texels of each, and then the depths. */
async function render(caps, viewProjection, formats, groups = []) {
  const { RENDER_ATTACHMENT, COPY_SRC, TEXTURE_BINDING, STORAGE_BINDING } = GPUTextureUsage;
  const texture = (format, usage) => device.createTexture({ size: [SIZE, SIZE], format, usage });
  const targets = formats.map((format) => format && texture(format, RENDER_ATTACHMENT | COPY_SRC));
  const depth = texture(depthStencilFormat, RENDER_ATTACHMENT | TEXTURE_BINDING);
  const depths = texture('rgba32float', STORAGE_BINDING | COPY_SRC);
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginRenderPass({
    colorAttachments: targets.map(
      (target) => target && { view: target.createView(), loadOp: 'clear', storeOp: 'store' },
    ),
    depthStencilAttachment: {
      view: depth.createView(),
      depthClearValue: 1,
      depthLoadOp: 'clear',
      depthStoreOp: 'store',
      stencilLoadOp: 'clear',
      stencilStoreOp: 'discard',
    },
  });
  groups.forEach((group, i) => pass.setBindGroup(i, group));
  caps.draw(pass, { viewProjection, width: SIZE, height: SIZE });
  pass.end();

  const copying = encoder.beginComputePass();
  const entries = [depth.createView({ aspect: 'depth-only' }), depths.createView()].map((resource, binding) => ({
    binding,
    resource,
  }));
  copying.setPipeline(copyDepth);
  copying.setBindGroup(0, device.createBindGroup({ layout: copyDepth.getBindGroupLayout(0), entries }));
  copying.dispatchWorkgroups(SIZE, SIZE);
  copying.end();
  const reads = [...targets.filter(Boolean), depths].map((texture) => {
    const buffer = device.createBuffer({
      size: SIZE * SIZE * 16,
      usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ,
    });
    encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow: SIZE * 16 }, [SIZE, SIZE]);
    return async () => {
      await buffer.mapAsync(GPUMapMode.READ);
      const values = new (texture.format === 'rgba32uint' ? Uint32Array : Float32Array)(buffer.getMappedRange());
      return Array.from({ length: SIZE * SIZE }, (_, i) => [...values.subarray(4 * i, 4 * i + 4)]);
    };
  });
  device.queue.submit([encoder.finish()]);
  return Promise.all(reads.map((read) => read()));
}

/** The area of each different texel that was drawn. */
function areasOf(texels) {
  const areas = {};
  for (const key of texels.filter((texel) => texel[3]).map((texel) => texel.slice(0, 3).join())) {
    areas[key] = (areas[key] ?? 0) + 1 / UNIT;
  }
  return areas;
}

test.each([
  ['inside', 1],
  ['inside', -1],
  ['outside', 1],
  ['outside', -1],
])("a G-buffer gets position and normal in the planes' space, keeping the %s, with x scaled by %i", async (keep, x) => {
  const formats = ['rgba32float', null, 'rgba32float'];
  const fragment = fragmentOf(
    `struct Out { @location(0) position: vec4f, @location(2) normal: vec4f }
    @fragment fn main(cap: Cap) -> Out { return Out(vec4f(cap.position, 1), vec4f(cap.normal, f32(cap.plane))); }`,
    ...formats,
  );
  const model = mat4.scale(identity(), mat4.fromRotation(identity(), 0.7, [1, 2, 3]), [x, 1.5, 0.8]);
  mat4.translate(model, model, [-100, 0, 0]);
  // The first plane misses the mesh.
  const planes = [
    [1, 0, 0, 50],
    [-0.6, 0, -0.8, 0.2],
    [0.6, 0, -0.8, 0.2],
  ];
  const cut = cutOnce(clipper, box([99, -1, -1], [101, 1, 1]), { planes, model, keep }, { sections: true });
  const viewProjection = lookFrom([0.3, 0.5, 4]);
  const caps = await createCaps(cut, { depthStencilFormat, fragment });
  const [positions, normals] = await render(caps, viewProjection, formats);

  const seen = new Set();
  positions.forEach((position, i) => {
    if (!position[3]) return;
    const plane = planes[normals[i][3]];
    seen.add(normals[i][3]);
    expect(vec3.dot(plane, position) + plane[3]).toBeCloseTo(0, 3);
    expect(vec3.dot(plane, normals[i])).toBeCloseTo(keep === 'inside' ? -1 : 1, 5);
    const [u, v] = vec3.transformMat4([], position, viewProjection);
    expect(
      Math.hypot(((1 + u) * SIZE) / 2 - (i % SIZE) - 0.5, ((1 - v) * SIZE) / 2 - Math.floor(i / SIZE) - 0.5),
    ).toBeLessThan(0.1);
  });
  expect(seen).toEqual(new Set([1, 2]));
});

test('a shadow map gets the depth of the caps, with a bias if asked, and light passes through a hole', async () => {
  const cut = cutOnce(
    clipper,
    join([cube(1.5), insideOut(cube(1))]),
    { planes: [[0, 0, -1, 0.5]] },
    { sections: true },
  );
  const depthsWith = async (depthBias) => {
    const caps = await createCaps(cut, { depthStencilFormat, fragment: null, depthBias });
    return (await render(caps, FROM_ABOVE, []))[0].map(([depth]) => depth).filter((depth) => depth < 1);
  };
  const [plain, biased] = [await depthsWith(0), await depthsWith(2 ** 14)];
  expect(plain).toEqual(Array(5 * UNIT).fill(expect.closeTo(0.45, 5)));
  expect(biased.filter((depth) => depth > 0.4502 && depth < 0.452).length).toBe(5 * UNIT);
});

test('an id buffer gets instance, part and plane; a solid in patches counts as its first part', async () => {
  const faces = Object.keys(BOX_FACES);
  const patches = [faces.slice(0, 3), faces.slice(3)].map((without) => box([-0.5, -0.5, -1], [0.5, 0.5, 1], without));
  const mesh = join([cube(0.25), ...patches], { parts: true });
  mesh.parts[1].solid = mesh.parts[2].solid = 7;
  const options = { planes: [[1, 0, 0, 50], ...lowerHalf.planes] };
  const instances = [2, 0, 1].map((part, i) => ({ part, matrix: translation([1.25 * (i - 1), 0, 0]) }));
  const assembly = clipper.createAssembly(clipper.createMesh(mesh), instances);
  const cuts = [assembly, assembly.mesh].map((each) => encodeNow(clipper.createCut(each, { sections: true }), options));
  const areas = [];
  for (const cut of cuts) {
    const caps = await createCaps(cut, { depthStencilFormat, fragment: ids() });
    areas.push(areasOf((await render(caps, FROM_ABOVE, ['rgba32uint']))[0]));
  }
  expect(areas).toEqual([
    { '0,1,1': 1, '1,0,1': 0.25, '2,1,1': 1 },
    { '0,0,1': 0.25, '1,1,1': 0.75 },
  ]);
});

test('a cap that the code discards leaves what is under it, and nothing else', async () => {
  // The second part is a ring, whose fans cross its hole.
  const parts = [box([0.5, -0.5, -1], [1.5, 0.5, 1]), join([cube(1.5), insideOut(cube(1))])];
  const cut = cutOnce(clipper, join(parts, { parts: true }), lowerHalf, { sections: true });
  const caps = await createCaps(cut, { depthStencilFormat, fragment: ids('if (cap.part == 0) { discard; }') });
  expect(areasOf((await render(caps, FROM_ABOVE, ['rgba32uint']))[0])).toEqual({ '1,1,0': 5 });
});

test("the code has the caller's bind groups, under their own numbers, and the colours", async () => {
  const layout = device.createBindGroupLayout({
    entries: [{ binding: 0, visibility: GPUShaderStage.FRAGMENT, buffer: {} }],
  });
  const groups = [2, 8].map((value) => {
    const buffer = device.createBuffer({ size: 4, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
    device.queue.writeBuffer(buffer, 0, new Float32Array([value]));
    return device.createBindGroup({ layout, entries: [{ binding: 0, resource: { buffer } }] });
  });
  const fragment = fragmentOf(
    `@group(0) @binding(0) var<uniform> gain: f32;
    @group(1) @binding(0) var<uniform> lift: f32;
    @fragment fn main(cap: Cap) -> @location(0) vec4f { return vec4f(cap.color * gain + lift, 1); }`,
    'rgba32float',
  );
  const cut = cutOnce(clipper, cube(1), lowerHalf, { sections: true });
  const caps = await createCaps(cut, {
    depthStencilFormat,
    fragment,
    bindGroupLayouts: [layout, layout],
    colors: [1, 0.5, 0],
  });
  expect(areasOf((await render(caps, FROM_ABOVE, ['rgba32float'], groups))[0])).toEqual({ '10,9,8': 4 });
});

test('options that do not go together are named', async () => {
  const cut = cutOnce(clipper, cube(1), lowerHalf, { sections: true });
  const refusals = [
    [{}, 'colorFormat must be a texture format'],
    [{ fragment: null, colorFormat: 'rgba8unorm' }, 'colorFormat and fragment are both given'],
    [{ fragment: { targets: [] } }, 'fragment must have a module'],
    [{ fragment: null, depthBias: 0.5 }, 'depthBias is 0.5'],
    [{ fragment: null, depthBiasSlopeScale: NaN }, 'depthBiasSlopeScale is NaN'],
    [{ fragment: ids(), bindGroupLayouts: Array(4) }, 'at most 3 layouts'],
    [{ fragment: { ...ids(), targets: [{ format: 'rgba8unorm' }] } }, 'createCaps: the device refuses'],
  ];
  for (const [options, message] of refusals) {
    await expect(createCaps(cut, { depthStencilFormat, ...options })).rejects.toThrow(message);
  }
  const caps = await createCaps(cut, { depthStencilFormat, fragment: ids() });
  const style = { viewProjection: FROM_ABOVE, width: SIZE, height: SIZE, outlineWidth: 1 };
  expect(() => caps.draw(null, style)).toThrow('outlineWidth needs caps that were made with colorFormat');
});
