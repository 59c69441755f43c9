// One pass over a cut: its surface through the page's own pipeline, and then its caps into the same targets.
import type { Cut } from 'webgpu-clip';
import { createCaps } from 'webgpu-clip/caps';
import code from './geometry.wgsl?raw';

/** Caps need a stencil, also in a shadow map. */
const depthStencilFormat = 'depth24plus-stencil8';

export interface Pass {
  targets: GPUTextureView[];
  depth: GPUTextureView;
  record(encoder: GPUCommandEncoder): void;
}

interface PassOptions {
  viewProjection: number[];
  width: number;
  height: number;
  /** None for a shadow map. */
  formats: GPUTextureFormat[];
}

export async function createPass(cut: Cut, { viewProjection, width, height, formats }: PassOptions): Promise<Pass> {
  const { device } = cut.mesh.clipper;
  const module = device.createShaderModule({ code });
  const fragmentAt = (entryPoint: string): GPUFragmentState | null =>
    formats.length ? { module, entryPoint, targets: formats.map((format) => ({ format })) } : null;

  const caps = await createCaps(cut, { depthStencilFormat, fragment: fragmentAt('shadeCap') });
  const pipeline = await device.createRenderPipelineAsync({
    layout: 'auto',
    vertex: { module, buffers: cut.vertexLayout },
    fragment: fragmentAt('shadeSurface') ?? undefined,
    depthStencil: { format: depthStencilFormat, depthCompare: 'less', depthWriteEnabled: true },
  });

  const buffer = device.createBuffer({ size: 64, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
  device.queue.writeBuffer(buffer, 0, new Float32Array(viewProjection));
  const entries = [{ binding: 0, resource: { buffer } }];
  const camera = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });

  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING;
  const texture = (format: GPUTextureFormat): GPUTexture =>
    device.createTexture({ size: [width, height], format, usage });
  const targets = formats.map((format) => texture(format).createView());
  const depthStencil = texture(depthStencilFormat);
  const descriptor: GPURenderPassDescriptor = {
    colorAttachments: targets.map((view) => ({ view, loadOp: 'clear', storeOp: 'store' })),
    depthStencilAttachment: {
      view: depthStencil.createView(),
      depthClearValue: 1,
      depthLoadOp: 'clear',
      depthStoreOp: 'store',
      stencilLoadOp: 'clear',
      stencilStoreOp: 'discard',
    },
  };

  function record(encoder: GPUCommandEncoder): void {
    const pass = encoder.beginRenderPass(descriptor);
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, camera);
    cut.draw(pass);
    caps.draw(pass, { viewProjection, width, height });
    pass.end();
  }
  return { targets, depth: depthStencil.createView({ aspect: 'depth-only' }), record };
}
