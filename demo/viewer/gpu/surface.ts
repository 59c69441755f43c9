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

/** How far back faces yield to front faces in the same place: in steps of the depth buffer, and in pixels of slope. */
const BACK_FACE_BIAS = { steps: 64, slope: 1 };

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

  /**
   * The cut is to be drawn with each of these. Without caps one sees into hollow parts, whose walls would flicker
   * where they touch their neighbours', so back faces get a draw of their own.
   */
  pipelines(cut: Cut, raster: Raster, isHollow: boolean): Promise<GPURenderPipeline[]> {
    const cullModes: GPUCullMode[] = isHollow && cut.mesh.topology === 'triangle-list' ? ['back', 'front'] : ['none'];
    return Promise.all(cullModes.map((cullMode) => this.#pipeline(cut, raster, cullMode)));
  }

  #pipeline(cut: Cut, { frontFace, depthCompare }: Raster, cullMode: GPUCullMode): Promise<GPURenderPipeline> {
    const { device, formats } = this.#target;
    const { topology } = cut.mesh;
    const shader = topology === 'triangle-list' ? 'lit' : 'plain';
    const away = cullMode !== 'front' ? 0 : depthCompare === 'less' ? 1 : -1;
    const label = `viewer ${topology}, ${frontFace}, cull ${cullMode}, ${depthCompare}`;
    const pipeline =
      this.#pipelines.get(label) ??
      device.createRenderPipelineAsync({
        label,
        layout: this.#layout,
        vertex: { module: this.#module, entryPoint: `${shader}Vertex`, buffers: cut.vertexLayout },
        fragment: { module: this.#module, entryPoint: `${shader}Fragment`, targets: [{ format: formats.colorFormat }] },
        primitive: { topology, frontFace, cullMode },
        depthStencil: {
          format: formats.depthStencilFormat,
          depthWriteEnabled: true,
          depthCompare,
          depthBias: away * BACK_FACE_BIAS.steps,
          depthBiasSlopeScale: away * BACK_FACE_BIAS.slope,
        },
        multisample: { count: formats.sampleCount },
      });
    this.#pipelines.set(label, pipeline);
    return pipeline;
  }
}
