import { readBack } from '../measure/read-back.js';
import { AMBIENT, BACKGROUND, CAP_COLOR, LIGHT, SURFACE_COLOR } from '../scene/look.js';
import { HEIGHT, type Scene, viewProjectionOf, WIDTH } from '../scene/scene.js';
import { VERTEX_LAYOUT } from './buffers.js';
import surface from './surface.wgsl';

export const FORMATS = { colorFormat: 'rgba8unorm', depthStencilFormat: 'depth24plus-stencil8' } as const;

const MAX_PLANES = 32;

export interface PipelineOptions {
  /** WGSL that builds on surface.wgsl. */
  code?: string;
  /** Entry points. Default: those of surface.wgsl. */
  vertex?: string;
  fragment?: string;
  buffers?: GPUVertexBufferLayout[];
  cullMode?: GPUCullMode;
  writeMask?: GPUColorWriteFlags;
  depthStencil?: Partial<GPUDepthStencilState>;
}

/** The render target, uniforms and shading that all methods written in plain WebGPU share. */
export class Stage {
  readonly depth: GPUTexture;
  readonly #color: GPUTexture;
  readonly #views: Record<'color' | 'depth', GPUTextureView>;
  readonly #uniforms: GPUBuffer;
  readonly #group: GPUBindGroup;
  readonly #layout: GPUPipelineLayout;

  constructor(
    readonly device: GPUDevice,
    readonly scene: Scene,
    depthUsage = 0,
  ) {
    const target = (label: string, format: GPUTextureFormat, usage = 0): GPUTexture =>
      device.createTexture({ label, format, size: [WIDTH, HEIGHT], usage: usage | GPUTextureUsage.RENDER_ATTACHMENT });
    this.#color = target('color', FORMATS.colorFormat, GPUTextureUsage.COPY_SRC);
    this.depth = target('depth', FORMATS.depthStencilFormat, depthUsage);
    this.#views = {
      color: this.#color.createView({ label: 'color' }),
      depth: this.depth.createView({ label: 'depth' }),
    };

    const label = 'frame';
    const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
    const visibility = GPUShaderStage.VERTEX | GPUShaderStage.FRAGMENT;
    const layout = device.createBindGroupLayout({ label, entries: [{ binding: 0, visibility, buffer: {} }] });
    const buffer = (this.#uniforms = device.createBuffer({ label, size: 64 + 16 * MAX_PLANES, usage }));
    this.#group = device.createBindGroup({ label, layout, entries: [{ binding: 0, resource: { buffer } }] });
    this.#layout = device.createPipelineLayout({ label, bindGroupLayouts: [layout] });
  }

  /** The number of planes is a constant of the shader, as three.js makes it, so that loops over them can unroll. */
  pipeline(label: string, options: PipelineOptions = {}): GPURenderPipeline {
    const { code = '', vertex = 'plain_vertex', fragment = 'plain_fragment', buffers = VERTEX_LAYOUT } = options;
    const constants = Object.entries({
      MAX_PLANES,
      PLANE_COUNT: this.scene.planesAt(0).length,
      AMBIENT,
      LIGHT,
      SURFACE_COLOR,
      CAP_COLOR,
    }).map(([name, value]) => `const ${name} = ${Array.isArray(value) ? `vec3f(${value})` : value};`);
    const module = this.device.createShaderModule({ label, code: [code, ...constants, surface].join('\n') });
    const targets = [{ format: FORMATS.colorFormat, writeMask: options.writeMask }];
    return this.device.createRenderPipeline({
      label,
      layout: this.#layout,
      vertex: { module, entryPoint: vertex, buffers },
      fragment: { module, entryPoint: fragment, targets },
      // By default nothing is culled: a cut shows the inside of the surface.
      primitive: { cullMode: options.cullMode },
      depthStencil: {
        format: FORMATS.depthStencilFormat,
        depthWriteEnabled: true,
        depthCompare: 'less',
        ...options.depthStencil,
      },
    });
  }

  /** Submits one frame: whatever `prepare` records, then one render pass, then whatever `finish` records. */
  frame(
    phase: number,
    draw: (pass: GPURenderPassEncoder) => void,
    prepare?: (encoder: GPUCommandEncoder) => void,
    finish?: (encoder: GPUCommandEncoder) => void,
  ): void {
    const { device, scene } = this;
    const uniforms = [...viewProjectionOf(scene.cameraAt(phase)), ...scene.planesAt(phase).flat()];
    device.queue.writeBuffer(this.#uniforms, 0, Float32Array.from(uniforms));
    const encoder = device.createCommandEncoder({ label: 'frame' });
    prepare?.(encoder);
    this.pass(encoder, 'clear', draw);
    finish?.(encoder);
    device.queue.submit([encoder.finish()]);
  }

  pass(encoder: GPUCommandEncoder, loadOp: GPULoadOp, draw: (pass: GPURenderPassEncoder) => void): void {
    const pass = encoder.beginRenderPass({
      label: loadOp === 'clear' ? 'draw' : 'draw again',
      colorAttachments: [{ view: this.#views.color, clearValue: [...BACKGROUND, 1], loadOp, storeOp: 'store' }],
      depthStencilAttachment: {
        view: this.#views.depth,
        depthClearValue: 1,
        depthLoadOp: loadOp,
        depthStoreOp: 'store',
        stencilLoadOp: loadOp,
        stencilStoreOp: 'store',
      },
    });
    pass.setBindGroup(0, this.#group);
    draw(pass);
    pass.end();
  }

  async picture(): Promise<ImageData> {
    const bytes = await readBack(this.device, 4 * WIDTH * HEIGHT, (encoder, buffer) =>
      encoder.copyTextureToBuffer({ texture: this.#color }, { buffer, bytesPerRow: 4 * WIDTH }, [WIDTH, HEIGHT]),
    );
    return new ImageData(new Uint8ClampedArray(bytes), WIDTH);
  }
}
