import smoothCode from '../../wgsl/render/raster.wgsl';
import flatCode from '../../wgsl/render/raster.wgsl?if=flat';
import { CLAMPED_BY_DEVICE, CLAMPED_BY_SHADER, CLIPPED } from '../../wgsl/render/raster.wgsl?layout';
import { cached } from '../base/cached.js';
import type { Cut } from '../core/types.js';
import { COLOR_FORMAT, DEPTH_FORMAT } from './framebuffer.js';
import type { ClearValues, ColorSource, DrawState } from './types.js';

// Numeric because `GPUShaderStage` and `GPUColorWrite` are no globals in Node.
const VERTEX_AND_FRAGMENT = 3;
const ALL_CHANNELS = 15;

/** All that differs between two pipelines. */
interface Recipe {
  flat?: boolean;
  vertex: Omit<GPUVertexState, 'module'>;
  primitive?: GPUPrimitiveState;
  fragmentEntry: 'fragment' | 'clampedFragment';
  depth: Omit<GPUDepthStencilState, 'format'>;
  target: Omit<GPUColorTargetState, 'format'>;
}

function vertexBuffer(cut: Cut, color: ColorSource): GPUVertexBufferLayout {
  const [{ arrayStride, attributes }] = cut.vertexLayout;
  const all = [...attributes];
  const colors = 'location' in color ? [{ ...all[color.location], shaderLocation: 1 }] : [];
  return { arrayStride, attributes: [all[0], ...colors] };
}

/** The render pipelines of one device. Each is made when its state is first drawn with. */
export class Pipelines {
  readonly bindGroupLayout: GPUBindGroupLayout;
  readonly #layout: GPUPipelineLayout;
  readonly #made = new Map<string, GPURenderPipeline>();
  readonly #smoothModule: GPUShaderModule;
  #flatModule?: GPUShaderModule;

  constructor(readonly device: GPUDevice) {
    const label = 'webgpu-clip raster';
    this.bindGroupLayout = device.createBindGroupLayout({
      label,
      entries: [{ binding: 0, visibility: VERTEX_AND_FRAGMENT, buffer: { hasDynamicOffset: true } }],
    });
    this.#layout = device.createPipelineLayout({ label, bindGroupLayouts: [this.bindGroupLayout] });
    this.#smoothModule = device.createShaderModule({ label, code: smoothCode });
  }

  forDraw(cut: Cut, color: ColorSource, { raster, fragment }: DrawState): GPURenderPipeline {
    const { topology } = cut.mesh;
    const { cullMode, depthCompare, depthWriteEnabled, blend } = fragment;
    const unclippedDepth = raster.unclippedDepth && this.device.features.has('depth-clip-control');
    const clamping = unclippedDepth ? CLAMPED_BY_DEVICE : CLAMPED_BY_SHADER;
    const outsideDepth = raster.unclippedDepth ? clamping : CLIPPED;
    return this.#get({
      flat: 'flat' in color && color.flat,
      vertex: {
        entryPoint: 'location' in color ? 'coloredVertex' : 'plainVertex',
        buffers: [vertexBuffer(cut, color)],
        constants: { outsideDepth, drawsPoints: Number(topology === 'point-list') },
      },
      primitive: {
        topology,
        frontFace: raster.frontFace,
        // Only points and lines come here with both faces culled, and they have none.
        cullMode: cullMode === 'both' ? 'none' : cullMode,
        unclippedDepth,
      },
      fragmentEntry: outsideDepth === CLAMPED_BY_SHADER ? 'clampedFragment' : 'fragment',
      depth: { depthCompare, depthWriteEnabled },
      target: { blend: blend && { color: blend, alpha: blend } },
    });
  }

  forClear({ color, depth }: ClearValues): GPURenderPipeline {
    return this.#get({
      vertex: { entryPoint: 'coveringVertex' },
      fragmentEntry: 'fragment',
      depth: { depthCompare: 'always', depthWriteEnabled: depth !== undefined },
      target: { writeMask: color ? ALL_CHANNELS : 0 },
    });
  }

  #get(recipe: Recipe): GPURenderPipeline {
    const key = JSON.stringify(recipe);
    const pipeline = this.#made.get(key) ?? this.#create(recipe);
    this.#made.set(key, pipeline);
    return pipeline;
  }

  #create({ flat, vertex, primitive, fragmentEntry, depth, target }: Recipe): GPURenderPipeline {
    const module = this.#module(flat);
    return this.device.createRenderPipeline({
      label: `webgpu-clip raster ${vertex.entryPoint}`,
      layout: this.#layout,
      vertex: { module, ...vertex },
      primitive,
      depthStencil: { format: DEPTH_FORMAT, ...depth },
      fragment: { module, entryPoint: fragmentEntry, targets: [{ format: COLOR_FORMAT, ...target }] },
    });
  }

  /** WGSL cannot override an interpolation, so flat colours have a module of their own. */
  #module(flat?: boolean): GPUShaderModule {
    if (!flat) return this.#smoothModule;
    return (this.#flatModule ??= this.device.createShaderModule({
      label: 'webgpu-clip flat raster',
      code: flatCode,
    }));
  }
}

const byDevice = new WeakMap<GPUDevice, Pipelines>();

/** Shared, so that a second context on a device compiles nothing again. */
export function pipelinesOf(device: GPUDevice): Pipelines {
  return cached(byDevice, device, () => new Pipelines(device));
}
