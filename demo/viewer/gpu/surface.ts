import type { Cut } from 'webgpu-clip';
import code from './surface.wgsl';
import type { Target } from './target.js';
import type { BaseColor } from './textures.js';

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
  /** The prefixes of the entry points. */
  vertex: 'lit' | 'plain' | 'bare';
  fragment: 'lit' | 'glass' | 'plain' | 'crease' | 'highlight' | 'hiddenHighlight';
  cullMode?: GPUCullMode;
  /** How far triangles yield to what lies in the same place, in pixels of their slope. */
  bias?: number;
  /** Blended, without writing depth: over what it lies in front of, or over anything. */
  over?: 'farther' | 'anything';
}

const STYLES = {
  solid: { vertex: 'lit', fragment: 'lit', bias: 1 },
  front: { vertex: 'lit', fragment: 'lit', cullMode: 'back', bias: 1 },
  back: { vertex: 'lit', fragment: 'lit', cullMode: 'front', bias: 2 },
  plain: { vertex: 'plain', fragment: 'plain' },
  crease: { vertex: 'bare', fragment: 'crease', over: 'farther' },
  glass: { vertex: 'lit', fragment: 'glass', bias: 2, over: 'farther' },
  highlight: { vertex: 'bare', fragment: 'highlight', over: 'farther' },
  hiddenHighlight: { vertex: 'bare', fragment: 'hiddenHighlight', over: 'anything' },
} satisfies Record<string, Style>;

export type StyleName = keyof typeof STYLES;

/** Steps of the depth buffer that go with one pixel of bias, for faces that have no slope. */
const BIAS_STEPS = 64;

const OVER: GPUBlendComponent = { operation: 'add', srcFactor: 'one', dstFactor: 'one-minus-src-alpha' };

/** Where surface.wgsl takes an instance's matrix. */
const INSTANCE_LOCATION = 8;

/** The instance's attributes follow the mesh's, which vary in number. Moved, they are the same for every mesh. */
function layoutOf({ vertexLayout: [vertices, instances] }: Cut): GPUVertexBufferLayout[] {
  const attributes = [...instances.attributes].map((one, index) => ({
    ...one,
    shaderLocation: INSTANCE_LOCATION + index,
  }));
  return [vertices, { ...instances, attributes }];
}

/** The pipelines and the bindings of surface.wgsl. */
export class SurfaceShader {
  readonly #target: Target;
  readonly #module: GPUShaderModule;
  readonly #camera: GPUBuffer;
  readonly #cameraGroup: GPUBindGroup;
  readonly #layouts: Record<'camera' | 'baseColor', GPUBindGroupLayout>;
  readonly #baseColorGroups = new WeakMap<BaseColor, GPUBindGroup>();
  readonly #pipelines = new Map<string, Promise<GPURenderPipeline>>();

  constructor(target: Target) {
    const { device } = target;
    const { VERTEX, FRAGMENT } = GPUShaderStage;
    const label = 'viewer surface';
    const buffer = device.createBuffer({
      label: 'viewer camera',
      size: 2 * 16 * Float32Array.BYTES_PER_ELEMENT,
      usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST,
    });
    const camera = device.createBindGroupLayout({ label, entries: [{ binding: 0, visibility: VERTEX, buffer: {} }] });
    const baseColor = device.createBindGroupLayout({
      label,
      entries: [
        { binding: 0, visibility: FRAGMENT, texture: {} },
        { binding: 1, visibility: FRAGMENT, sampler: {} },
      ],
    });
    this.#target = target;
    this.#camera = buffer;
    this.#layouts = { camera, baseColor };
    this.#module = device.createShaderModule({ label, code });
    this.#cameraGroup = device.createBindGroup({
      label,
      layout: camera,
      entries: [{ binding: 0, resource: { buffer } }],
    });
  }

  setCamera({ viewProjection, view }: Raster): void {
    const matrices = new Float32Array([viewProjection, view].flatMap((matrix) => Array.from(matrix)));
    this.#target.device.queue.writeBuffer(this.#camera, 0, matrices);
  }

  bind(pass: GPURenderPassEncoder, baseColor?: BaseColor): void {
    pass.setBindGroup(0, this.#cameraGroup);
    if (!baseColor) return;
    if (!this.#baseColorGroups.has(baseColor)) {
      const { texture, sampler } = baseColor;
      const entries = [texture.createView(), sampler].map((resource, binding) => ({ binding, resource }));
      const group = this.#target.device.createBindGroup({
        label: texture.label,
        layout: this.#layouts.baseColor,
        entries,
      });
      this.#baseColorGroups.set(baseColor, group);
    }
    pass.setBindGroup(1, this.#baseColorGroups.get(baseColor));
  }

  pipeline(cut: Cut, name: StyleName, raster: Raster, { isTextured = false }): Promise<GPURenderPipeline> {
    const { device, formats } = this.#target;
    const { frontFace, depthCompare } = raster;
    const { topology } = cut.mesh;
    const buffers = layoutOf(cut);
    const label = `viewer ${[name, isTextured, topology, buffers[0].arrayStride, frontFace, depthCompare].join(', ')}`;
    if (this.#pipelines.has(label)) return this.#pipelines.get(label)!;

    const style: Style = STYLES[name];
    const { vertex, fragment } = isTextured ? { vertex: 'textured', fragment: 'textured' } : style;
    const { cullMode, bias = 0, over } = style;
    const away = depthCompare === 'less' ? bias : -bias;
    const { camera, baseColor } = this.#layouts;
    const pipeline = device.createRenderPipelineAsync({
      label,
      layout: device.createPipelineLayout({ label, bindGroupLayouts: isTextured ? [camera, baseColor] : [camera] }),
      vertex: { module: this.#module, entryPoint: `${vertex}Vertex`, buffers },
      fragment: {
        module: this.#module,
        entryPoint: `${fragment}Fragment`,
        targets: [{ format: formats.colorFormat, blend: over && { color: OVER, alpha: OVER } }],
      },
      primitive: { topology, frontFace, cullMode },
      depthStencil: {
        format: formats.depthStencilFormat,
        depthWriteEnabled: !over,
        depthCompare: over === 'anything' ? 'always' : depthCompare,
        depthBias: away * BIAS_STEPS,
        depthBiasSlopeScale: away,
      },
      multisample: { count: formats.sampleCount },
    });
    this.#pipelines.set(label, pipeline);
    return pipeline;
  }
}
