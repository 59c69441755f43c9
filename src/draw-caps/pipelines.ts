// The stencil's part in drawing one plane's caps:
//   open     the face, which is what the other planes leave of this one, becomes OPEN
//   wind     for one layer of bodies, fans count the winding number in the low bits of OPEN samples
//   cover    samples with a winding number get the cap, and become COVERED, so later layers leave them alone
//   unwind   samples that the caller's fragment code discarded lose their count, so a later layer can show there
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

export type PipelineName =
  'set' | 'wind' | 'coverFront' | 'coverBack' | 'coverUnseen' | 'unwind' | 'border' | 'outline';

/** Only the library's own shading has lines, and only the caller's needs `unwind`. */
export interface Pipelines extends Partial<Record<PipelineName, GPURenderPipeline>> {
  /** Of the library's bind group, and that group's index. */
  readonly layout: GPUBindGroupLayout;
  readonly group: number;
}

const CAP_VERTICES: GPUVertexBufferLayout[] = [
  {
    arrayStride: CapVertex.words * 4,
    attributes: [
      { shaderLocation: 0, offset: CapVertex.position * 4, format: 'float32x3' },
      { shaderLocation: 1, offset: CapVertex.tag * 4, format: 'uint32' },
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

type State = Partial<GPUDepthStencilState>;
const both = (face: GPUStencilFaceState): State => ({ stencilFront: face, stencilBack: face });

const COVERS: State = {
  ...both({ compare: 'not-equal', passOp: 'replace', depthFailOp: 'replace' }),
  stencilReadMask: WINDING,
};
const WINDS: State = {
  stencilFront: { compare: 'equal', passOp: 'increment-wrap' },
  stencilBack: { compare: 'equal', passOp: 'decrement-wrap' },
  stencilReadMask: OPEN | COVERED,
  stencilWriteMask: WINDING,
};

type Recipe = [vertex: string, fragment: GPUFragmentState | undefined, state: State];

function recipesFor(module: GPUShaderModule, options: CapsOptions): Partial<Record<PipelineName, Recipe>> {
  const { colorFormat, fragment, depthCompare = 'less', depthBias = 0, depthBiasSlopeScale = 0 } = options;
  const targets = colorFormat ? [{ format: colorFormat }] : [...(fragment?.targets ?? [])];
  const untouched = targets.map((target) => target && { format: target.format, writeMask: 0 });
  const blank = targets.some(Boolean) ? { module, entryPoint: 'blank', targets: untouched } : undefined;
  const fill = colorFormat ? { module, entryPoint: 'fill', targets } : fragment ? { ...fragment, targets } : undefined;
  const ink = { module, entryPoint: 'ink', targets };
  const seen: State = { depthCompare, depthWriteEnabled: true };
  const biased = (sign: number): State => ({
    ...COVERS,
    ...seen,
    depthBias: depthBias + sign * BIAS.constant,
    depthBiasSlopeScale: depthBiasSlopeScale + sign * BIAS.slope,
  });
  return {
    set: ['mark', blank, both({ passOp: 'replace' })],
    wind: ['mark', blank, WINDS],
    coverFront: ['cover', fill, biased(nearerOf(options))],
    coverBack: ['cover', fill, biased(-nearerOf(options))],
    ...(fragment && { unwind: ['mark', blank, { ...both({ passOp: 'zero' }), stencilWriteMask: WINDING }] }),
    ...(colorFormat && {
      coverUnseen: ['mark', blank, COVERS],
      border: ['line', ink, { ...seen, ...both({ compare: 'equal' }) }],
      outline: ['line', ink, seen],
    }),
  };
}

async function compile(device: GPUDevice, options: CapsOptions): Promise<Pipelines> {
  const { depthStencilFormat, sampleCount = 1, bindGroupLayouts = [] } = options;
  const label = 'webgpu-clip caps';
  const group = bindGroupLayouts.length;
  const module = device.createShaderModule({ label, code: code.replaceAll('@group(0)', `@group(${group})`) });
  const [VERTEX, FRAGMENT] = [1, 2];
  const layout = device.createBindGroupLayout({
    label,
    entries: [
      { binding: 0, visibility: VERTEX | FRAGMENT, buffer: { hasDynamicOffset: true } },
      { binding: 1, visibility: VERTEX, texture: { sampleType: 'unfilterable-float' } },
    ],
  });
  const pipelineLayout = device.createPipelineLayout({ label, bindGroupLayouts: [...bindGroupLayouts, layout] });

  const entries = Object.entries(recipesFor(module, options)).map(async ([name, [vertex, fragment, state]]) => [
    name,
    await device.createRenderPipelineAsync({
      label: `${label} ${name}`,
      layout: pipelineLayout,
      vertex: { module, entryPoint: vertex, buffers: vertex === 'line' ? lineVertices() : CAP_VERTICES },
      fragment,
      depthStencil: { format: depthStencilFormat, depthCompare: 'always', depthWriteEnabled: false, ...state },
      multisample: { count: sampleCount },
    }),
  ]);
  return { ...Object.fromEntries(await Promise.all(entries)), layout, group };
}

const cache = new WeakMap<GPUDevice, Map<string, Promise<Pipelines>>>();

/** Compiled once for each device and kind of pass, unless the code or the groups are the caller's. */
export function pipelinesFor(device: GPUDevice, options: CapsOptions): Promise<Pipelines> {
  if (options.fragment || options.bindGroupLayouts) return compile(device, options);
  const { colorFormat, depthStencilFormat, sampleCount, depthCompare, depthBias, depthBiasSlopeScale } = options;
  const key = [colorFormat, depthStencilFormat, sampleCount, depthCompare, depthBias, depthBiasSlopeScale].join();
  const known = cached(cache, device, () => new Map());
  return cached(known, key, () => compile(device, options));
}
