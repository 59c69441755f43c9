import type { Cut } from 'webgpu-clip';
import code from './surface.wgsl';
import type { Target } from './target.js';

/** How clip control has the picture rasterized. */
export interface Raster {
  view: ArrayLike<number>;
  /** To WebGPU's clip space. */
  viewProjection: ArrayLike<number>;
  frontFace: GPUFrontFace;
  depthCompare: 'less' | 'greater';
}

/** A way to draw a cut. */
interface Style {
  /** The prefix of the entry points. */
  shader: 'lit' | 'plain' | 'crease';
  cullMode: GPUCullMode;
  /** How far triangles yield to what lies in the same place, in pixels of their slope. */
  bias: number;
}

const STYLES = {
  solid: { shader: 'lit', cullMode: 'none', bias: 1 },
  front: { shader: 'lit', cullMode: 'back', bias: 1 },
  back: { shader: 'lit', cullMode: 'front', bias: 2 },
  plain: { shader: 'plain', cullMode: 'none', bias: 0 },
  crease: { shader: 'crease', cullMode: 'none', bias: 0 },
} satisfies Record<string, Style>;

export type StyleName = keyof typeof STYLES;

/** Steps of the depth buffer that go with one pixel of bias, for faces that have no slope. */
const BIAS_STEPS = 64;

const OVER: GPUBlendComponent = { operation: 'add', srcFactor: 'one', dstFactor: 'one-minus-src-alpha' };

/** The pipelines and the uniforms of surface.wgsl. */
export class SurfaceShader {
  readonly #target: Target;
  readonly #module: GPUShaderModule;
  readonly #camera: GPUBuffer;
  readonly #layout: GPUPipelineLayout;
  readonly #bindGroup: GPUBindGroup;
  readonly #pipelines = new Map<string, Promise<GPURenderPipeline>>();

  constructor(target: Target) {
    const { device } = target;
    const label = 'viewer surface';
    const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
    const buffer = device.createBuffer({
      label: 'viewer camera',
      size: 2 * 16 * Float32Array.BYTES_PER_ELEMENT,
      usage,
    });
    const entries = [{ binding: 0, visibility: GPUShaderStage.VERTEX, buffer: {} }];
    const layout = device.createBindGroupLayout({ label, entries });
    this.#target = target;
    this.#camera = buffer;
    this.#module = device.createShaderModule({ label, code });
    this.#layout = device.createPipelineLayout({ label, bindGroupLayouts: [layout] });
    this.#bindGroup = device.createBindGroup({ label, layout, entries: [{ binding: 0, resource: { buffer } }] });
  }

  setCamera(pass: GPURenderPassEncoder, { viewProjection, view }: Raster): void {
    const matrices = new Float32Array([viewProjection, view].flatMap((matrix) => Array.from(matrix)));
    this.#target.device.queue.writeBuffer(this.#camera, 0, matrices);
    pass.setBindGroup(0, this.#bindGroup);
  }

  pipeline(cut: Cut, style: StyleName, { frontFace, depthCompare }: Raster): Promise<GPURenderPipeline> {
    const { device, formats } = this.#target;
    const { topology } = cut.mesh;
    const { shader, cullMode, bias } = STYLES[style];
    const away = depthCompare === 'less' ? bias : -bias;
    const isTranslucent = shader === 'crease';
    const label = `viewer ${style} ${topology}, ${frontFace}, ${depthCompare}`;
    const pipeline =
      this.#pipelines.get(label) ??
      device.createRenderPipelineAsync({
        label,
        layout: this.#layout,
        vertex: { module: this.#module, entryPoint: `${shader}Vertex`, buffers: cut.vertexLayout },
        fragment: {
          module: this.#module,
          entryPoint: `${shader}Fragment`,
          targets: [{ format: formats.colorFormat, blend: isTranslucent ? { color: OVER, alpha: OVER } : undefined }],
        },
        primitive: { topology, frontFace, cullMode },
        depthStencil: {
          format: formats.depthStencilFormat,
          depthWriteEnabled: !isTranslucent,
          depthCompare,
          depthBias: away * BIAS_STEPS,
          depthBiasSlopeScale: away,
        },
        multisample: { count: formats.sampleCount },
      });
    this.#pipelines.set(label, pipeline);
    return pipeline;
  }
}
