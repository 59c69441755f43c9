// Draws frames as a caller would, with occlusion and with `cut.draw`, and compares their depth buffers on the GPU.
import { mat4 } from 'gl-matrix';
import { createOcclusion } from 'webgpu-clip/occlusion';
import { submit } from '../support/gpu.ts';
import { identity } from '../support/shapes.ts';

const SURFACE = `
  @group(0) @binding(0) var<uniform> matrices: array<mat4x4f, 2>;
  struct Out { @builtin(position) position: vec4f, @location(0) @interpolate(flat, either) corner: vec4f }
  fn at(position: vec4f) -> Out { return Out(position, position); }
  @vertex fn mesh(@location(0) p: vec4f) -> Out { return at(matrices[0] * (matrices[1] * p)); }
  @vertex fn assembly(
    @location(0) p: vec4f, @location(1) a: vec4f, @location(2) b: vec4f, @location(3) c: vec4f, @location(4) d: vec4f
  ) -> Out { return at(matrices[0] * matrices[1] * (mat4x4f(a, b, c, d) * p)); }
  @fragment fn flatDepth(in: Out) -> @builtin(frag_depth) f32 { return saturate(in.corner.z / in.corner.w); }`;

/** Counts the samples that differ, and those that are not at either end of the range. */
const comparison = (sampleCount, type = sampleCount > 1 ? 'texture_multisampled_2d<f32>' : 'texture_2d<f32>') => `
  @group(0) @binding(0) var first: ${type};
  @group(0) @binding(1) var second: ${type};
  @group(0) @binding(2) var<storage, read_write> counts: array<atomic<u32>, 2>;
  @compute @workgroup_size(16) fn main(@builtin(global_invocation_id) id: vec3u) {
    for (var i = 0; i < ${sampleCount} && id.x < textureDimensions(first).x; i++) {
      let depth = textureLoad(first, id.xy, i).x;
      atomicAdd(&counts[0], u32(bitcast<u32>(depth) != bitcast<u32>(textureLoad(second, id.xy, i).x)));
      atomicAdd(&counts[1], u32(depth > 0 && depth < 1));
    }
  }`;

/** From `eye` towards `target`. With `span`, orthographic and that wide. */
export function camera(eye, { target = [0, 0, 0], reversed = false, span = 0, near = 0.1, far = 30 } = {}) {
  const range = reversed ? [far, near] : [near, far];
  const projection = span
    ? mat4.orthoZO(identity(), -span / 2, span / 2, -span / 2, span / 2, ...range)
    : mat4.perspectiveZO(identity(), 0.9, 1, ...range);
  return mat4.multiply(projection, projection, mat4.lookAt(identity(), eye, target, [0, 1, 0]));
}

/**
 * With 4 samples, SwiftShader takes a sample's depth at its mirror image in the pixel, so a hidden triangle seen edge-on
 * can put a sample at any depth. `flatDepth` gives a whole primitive the depth of one corner, which rules that out.
 */
export async function viewOf(cut, options = {}) {
  const { sampleCount = 1, depthCompare = 'less', format = 'depth32float', space = 'object', cullMode } = options;
  const { device } = cut.mesh.clipper;
  const occlusion = await createOcclusion(cut, { sampleCount, depthCompare });
  const surface = device.createShaderModule({ code: SURFACE });
  const pipeline = device.createRenderPipeline({
    layout: 'auto',
    vertex: {
      module: surface,
      entryPoint: cut.vertexLayout.length > 1 ? 'assembly' : 'mesh',
      buffers: cut.vertexLayout,
    },
    fragment: options.flatDepth ? { module: surface, targets: [] } : undefined,
    primitive: { topology: cut.mesh.topology, cullMode },
    depthStencil: { format, depthCompare, depthWriteEnabled: true },
    multisample: { count: sampleCount },
  });
  const module = device.createShaderModule({ code: comparison(sampleCount) });
  const compare = device.createComputePipeline({ layout: 'auto', compute: { module } });
  const { UNIFORM, STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
  const matrices = device.createBuffer({ size: 128, usage: UNIFORM | COPY_DST });
  const groupOf = (owner, resources) =>
    device.createBindGroup({
      layout: owner.getBindGroupLayout(0),
      entries: resources.map((resource, binding) => ({ binding, resource })),
    });
  const group = groupOf(pipeline, [{ buffer: matrices }]);
  let targets;

  function resize(size) {
    for (const { texture } of targets ?? []) texture.destroy();
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING;
    const textures = [0, 1].map(() => device.createTexture({ size, format, sampleCount, usage }));
    targets = textures.map((texture) => ({ texture, view: texture.createView() }));
  }

  function render(encoder, { view }, depthLoadOp, draw, others) {
    const stencil = format.includes('stencil') && { stencilLoadOp: 'clear', stencilStoreOp: 'store' };
    const depthClearValue = Number(depthCompare.startsWith('less'));
    const depthStencilAttachment = { view, depthClearValue, depthLoadOp, depthStoreOp: 'store', ...stencil };
    const pass = encoder.beginRenderPass({ colorAttachments: [], depthStencilAttachment });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group);
    draw(pass);
    others?.(pass);
    pass.end();
  }

  /** `others` draws into the first pass. `encoded` leaves the cut as it is, and `firstOnly` draws no second pass. */
  function record(encoder, { viewProjection, parts, others, encoded, firstOnly, ...encode }) {
    const applied = space === 'clip' ? [identity(), identity()] : [viewProjection, encode.model ?? identity()];
    device.queue.writeBuffer(matrices, 0, Float32Array.from(applied.flat()));
    if (!encoded) cut.encode(encoder, space === 'clip' ? { ...encode, viewProjection } : encode);
    occlusion.predict(encoder, { viewProjection });
    render(encoder, targets[0], 'clear', (pass) => occlusion.draw(pass, { parts }), others);
    occlusion.correct(encoder, { depth: targets[0].texture });
    if (!firstOnly) render(encoder, targets[0], 'load', (pass) => occlusion.draw(pass, { parts }));
  }

  /** Gives the samples that differ from those of `cut.draw` and that are covered, and the share of the cut drawn. */
  async function frame(settings) {
    const counts = device.createBuffer({ size: 8, usage: STORAGE | COPY_SRC });
    const copy = device.createBuffer({ size: 8, usage: MAP_READ | COPY_DST });
    submit(device, (encoder) => {
      record(encoder, settings);
      render(encoder, targets[1], 'clear', (pass) => cut.draw(pass, { parts: settings.parts }), settings.others);
      const depths = targets.map(({ texture }) => texture.createView({ aspect: 'depth-only' }));
      const pass = encoder.beginComputePass();
      pass.setPipeline(compare);
      pass.setBindGroup(0, groupOf(compare, [...depths, { buffer: counts }]));
      pass.dispatchWorkgroups(Math.ceil(targets[0].texture.width / 16), targets[0].texture.height);
      pass.end();
      encoder.copyBufferToBuffer(counts, 0, copy, 0, 8);
    });
    const [drawn, all] = await Promise.all([occlusion.count(), cut.count(), copy.mapAsync(GPUMapMode.READ)]);
    const [differing, covered] = new Uint32Array(copy.getMappedRange());
    for (const buffer of [counts, copy]) buffer.destroy();
    return { differing, covered, drawn, share: drawn / all };
  }

  resize(options.size ?? [96, 96]);
  return { occlusion, resize, record, frame };
}
