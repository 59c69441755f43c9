// Draws cuts as a caller would: with a pipeline that knows nothing of clipping.
import { mat4 } from 'gl-matrix';
import { identity } from './shapes.ts';

export const SIZE = 128;
export const FORMATS = { colorFormat: 'rgba8unorm', depthStencilFormat: 'depth24plus-stencil8' };

/** A camera at `eye` that looks at the origin. */
export function lookFrom(eye, { reversed = false, fov = 0.9, near = 0.05 } = {}) {
  const projection = mat4.perspectiveZO(identity(), fov, 1, ...(reversed ? [20, near] : [near, 20]));
  return mat4.multiply(projection, projection, mat4.lookAt(identity(), eye, [0, 0, 0], [0.01, 1, 0.02]));
}

/** A pipeline for the cut's positions, in one colour. */
export function pipelineFor(device, cut, matrix, color, { sampleCount = 1, depthCompare = 'less' } = {}) {
  const module = device.createShaderModule({
    code: `
      @vertex fn vertex(@location(0) p: vec3f) -> @builtin(position) vec4f { return mat4x4f(${matrix.map((x) => x.toExponential())}) * vec4f(p, 1); }
      @fragment fn fragment() -> @location(0) vec4f { return vec4f(${color}, 1); }`,
  });
  return device.createRenderPipeline({
    layout: 'auto',
    vertex: { module, buffers: cut.vertexLayout },
    fragment: { module, targets: [{ format: FORMATS.colorFormat }] },
    depthStencil: { format: FORMATS.depthStencilFormat, depthCompare, depthWriteEnabled: true },
    multisample: { count: sampleCount },
  });
}

/** Records a pass over a black target. Returns a function that reads the pixels, as 'r,g,b', once it is submitted. */
export function recordPicture(device, encoder, draw, { sampleCount = 1, depthCompare = 'less' } = {}) {
  const texture = (format, samples, usage = 0) =>
    device.createTexture({
      size: [SIZE, SIZE],
      format,
      sampleCount: samples,
      usage: usage | GPUTextureUsage.RENDER_ATTACHMENT,
    });
  const color = texture(FORMATS.colorFormat, 1, GPUTextureUsage.COPY_SRC);
  const views =
    sampleCount > 1
      ? { view: texture(FORMATS.colorFormat, sampleCount).createView(), resolveTarget: color.createView() }
      : { view: color.createView() };
  const pass = encoder.beginRenderPass({
    colorAttachments: [{ ...views, loadOp: 'clear', storeOp: 'store' }],
    depthStencilAttachment: {
      view: texture(FORMATS.depthStencilFormat, sampleCount).createView(),
      depthClearValue: depthCompare === 'less' ? 1 : 0,
      depthLoadOp: 'clear',
      depthStoreOp: 'discard',
      stencilLoadOp: 'clear',
      stencilStoreOp: 'discard',
    },
  });
  draw(pass);
  pass.end();
  const buffer = device.createBuffer({
    size: SIZE * SIZE * 4,
    usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ,
  });
  encoder.copyTextureToBuffer({ texture: color }, { buffer, bytesPerRow: SIZE * 4 }, [SIZE, SIZE]);
  return async () => {
    await buffer.mapAsync(GPUMapMode.READ);
    const bytes = new Uint8Array(buffer.getMappedRange());
    const pixels = Array.from({ length: SIZE * SIZE }, (_, i) => bytes.subarray(i * 4, i * 4 + 3).join());
    buffer.destroy();
    return pixels;
  };
}

export function picture(device, draw, options = {}) {
  const encoder = device.createCommandEncoder();
  const read = recordPicture(device, encoder, draw, options);
  device.queue.submit([encoder.finish()]);
  return read();
}

export const countOf = (pixels, color) => pixels.filter((pixel) => pixel === color).length;
