// The stencil's part in drawing one plane's caps:
//   open     the face, which is what the other planes leave of this one, becomes OPEN
//   wind     for one layer of bodies, fans count the winding number in the low bits of OPEN samples
//   cover    samples with a winding number get the cap, and become COVERED, so later layers leave them alone
//   border   lines where this plane meets others are drawn on COVERED samples
//   close    the face becomes zero again
import code from '../../wgsl/draw-caps/draw.wgsl';
import { CapVertex } from '../../wgsl/lib/cap_vertex.wgsl?layout';
import { cached } from '../base/cached.js';
import type { CapsOptions } from './types.js';

export const OPEN = 0x80;
export const COVERED = 0x40;
const WINDING = 0x3f;

/** A cap is in front of a face in its plane when seen from the cut-away side, and behind it from the other. */
const BIAS = { constant: 4, slope: 0.25 };

export type PipelineName = 'set' | 'wind' | 'coverFront' | 'coverBack' | 'coverUnseen' | 'border' | 'outline';
export type Pipelines = Record<PipelineName, GPURenderPipeline> & { layout: GPUBindGroupLayout };

const CAP_VERTICES: GPUVertexBufferLayout[] = [
  {
    arrayStride: CapVertex.words * 4,
    attributes: [
      { shaderLocation: 0, offset: CapVertex.position * 4, format: 'float32x3' },
      { shaderLocation: 1, offset: CapVertex.cap * 4, format: 'uint32' },
    ],
  },
];

/** One buffer three times, a vertex apart. */
const lineVertices = (): GPUVertexBufferLayout[] =>
  [0, 1, 2].map((shaderLocation) => ({
    arrayStride: 12,
    attributes: [{ shaderLocation, offset: 0, format: 'float32x3' }],
  }));

/** -1 if a smaller depth is nearer, else 1. */
export const nearerOf = ({ depthCompare = 'less' }: CapsOptions): number =>
  depthCompare.startsWith('greater') ? 1 : -1;

async function compile(device: GPUDevice, options: CapsOptions): Promise<Pipelines> {
  const { colorFormat, depthStencilFormat, sampleCount = 1, depthCompare = 'less' } = options;
  const label = 'webgpu-clip caps';
  const module = device.createShaderModule({ label, code });
  const [VERTEX, FRAGMENT] = [1, 2];
  const layout = device.createBindGroupLayout({
    label,
    entries: [
      { binding: 0, visibility: VERTEX | FRAGMENT, buffer: { hasDynamicOffset: true } },
      { binding: 1, visibility: VERTEX, texture: { sampleType: 'unfilterable-float' } },
    ],
  });
  const pipelineLayout = device.createPipelineLayout({ label, bindGroupLayouts: [layout] });

  type State = Partial<GPUDepthStencilState>;
  const both = (face: GPUStencilFaceState): State => ({ stencilFront: face, stencilBack: face });
  const covers = {
    ...both({ compare: 'not-equal', passOp: 'replace', depthFailOp: 'replace' }),
    stencilReadMask: WINDING,
  };
  const biased = (sign: number): State => ({
    ...covers,
    depthCompare,
    depthWriteEnabled: true,
    depthBias: sign * BIAS.constant,
    depthBiasSlopeScale: sign * BIAS.slope,
  });
  const wind: State = {
    stencilFront: { compare: 'equal', passOp: 'increment-wrap' },
    stencilBack: { compare: 'equal', passOp: 'decrement-wrap' },
    stencilReadMask: OPEN | COVERED,
    stencilWriteMask: WINDING,
  };
  const inks: State = { depthCompare, depthWriteEnabled: true };
  const passes: Record<PipelineName, [string, string, State]> = {
    set: ['mark', 'blank', both({ passOp: 'replace' })],
    wind: ['mark', 'blank', wind],
    coverFront: ['cover', 'fill', biased(nearerOf(options))],
    coverBack: ['cover', 'fill', biased(-nearerOf(options))],
    coverUnseen: ['mark', 'blank', covers],
    border: ['line', 'ink', { ...inks, ...both({ compare: 'equal' }) }],
    outline: ['line', 'ink', inks],
  };

  const entries = Object.entries(passes).map(async ([name, [vertex, fragment, state]]) => [
    name,
    await device.createRenderPipelineAsync({
      label: `${label} ${name}`,
      layout: pipelineLayout,
      vertex: { module, entryPoint: vertex, buffers: vertex === 'line' ? lineVertices() : CAP_VERTICES },
      fragment: {
        module,
        entryPoint: fragment,
        targets: [{ format: colorFormat, writeMask: fragment === 'blank' ? 0 : 15 }],
      },
      depthStencil: { format: depthStencilFormat, depthCompare: 'always', depthWriteEnabled: false, ...state },
      multisample: { count: sampleCount },
    }),
  ]);
  return { ...Object.fromEntries(await Promise.all(entries)), layout } as Pipelines;
}

const cache = new WeakMap<GPUDevice, Map<string, Promise<Pipelines>>>();

/** Compiled once for each device and kind of pass. */
export function pipelinesFor(device: GPUDevice, options: CapsOptions): Promise<Pipelines> {
  const key = [options.colorFormat, options.depthStencilFormat, options.sampleCount, options.depthCompare].join();
  const known = cached(cache, device, () => new Map());
  return cached(known, key, () => compile(device, options));
}
