import classify from '../../wgsl/classify.wgsl';
import clip from '../../wgsl/clip.wgsl';
import copy from '../../wgsl/copy.wgsl';
import emit from '../../wgsl/emit.wgsl';
import gather from '../../wgsl/gather.wgsl';
import polygon from '../../wgsl/polygon.wgsl';
import primitive from '../../wgsl/primitive.wgsl';
import project from '../../wgsl/project.wgsl';
import refit from '../../wgsl/refit.wgsl';
import remains from '../../wgsl/remains.wgsl';
import scan from '../../wgsl/scan.wgsl';
import shared from '../../wgsl/shared.wgsl';
import sides from '../../wgsl/sides.wgsl';
import source from '../../wgsl/source.wgsl';
import sum from '../../wgsl/sum.wgsl';
import test from '../../wgsl/test.wgsl';
import transform from '../../wgsl/transform.wgsl';
import general from '../../wgsl/variants/general.wgsl';
import lines from '../../wgsl/variants/lines.wgsl';
import plain from '../../wgsl/variants/plain.wgsl';
import points from '../../wgsl/variants/points.wgsl';
import triangles from '../../wgsl/variants/triangles.wgsl';
import { cached } from './cached.js';

/** Each pass, after its variant and the files that it builds on. All of them also get shared.wgsl. */
export const CLIP_SOURCES = {
  transform: [sides, source, project, transform],
  classify: [sides, classify],
  test: [sides, source, primitive, test],
  clipPlain: [plain, sides, source, primitive, project, polygon, remains, clip],
  clip: [general, sides, source, primitive, project, polygon, remains, clip],
  sum: [sum],
  scan: [scan],
  copyPoints: [points, copy],
  copyLines: [lines, copy],
  copyTriangles: [triangles, copy],
  emitPoints: [points, emit],
  emitLines: [lines, emit],
  emitTriangles: [triangles, emit],
  gather: [gather],
  refit: [source, refit],
};

export type Resources = Record<string, GPUBuffer | GPUBufferBinding>;

/** A number of workgroups, or the buffer and byte offset that hold it. */
export type Groups = number | [GPUBuffer, number];

/** Records one dispatch. */
export type Step = (pass: GPUComputePassEncoder) => void;

/** Binds a pass's variables to the resources of the same names. `groups` is asked at each dispatch. */
export type Kernel = (resources: Resources, groups: () => Groups) => Step;

export type Kernels<Sources> = Record<keyof Sources, Kernel>;

async function compile(device: GPUDevice, name: string, files: string[]): Promise<Kernel> {
  const label = `webgpu-clip ${name.replace(/[A-Z].*/, '')}`;
  const code = shared + files.join('');
  const module = device.createShaderModule({ label, code });
  const pipeline = await device.createComputePipelineAsync({ label, layout: 'auto', compute: { module } });
  const layout = pipeline.getBindGroupLayout(0);
  const variables = [...code.matchAll(/@binding\((\d+)\)\s*var<[^>]*>\s*(\w+)/g)];
  return (resources, groups) => {
    const entries = variables.map(([, binding, variable]) => {
      const resource = resources[variable];
      return { binding: Number(binding), resource: 'buffer' in resource ? resource : { buffer: resource } };
    });
    const group = device.createBindGroup({ label, layout, entries });
    return (pass) => {
      const size = groups();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, group);
      if (typeof size === 'number') pass.dispatchWorkgroups(size);
      else pass.dispatchWorkgroupsIndirect(...size);
    };
  };
}

const cache = new WeakMap<GPUDevice, Map<object, Promise<unknown>>>();

/** Compiled once for each device, as kernels hold no state. */
export function compileAll<Sources extends Record<string, string[]>>(
  device: GPUDevice,
  sources: Sources,
): Promise<Kernels<Sources>> {
  const compiled = cached(cache, device, () => new Map());
  return cached(compiled, sources, async () => {
    const entries = Object.entries(sources).map(async ([name, files]) => [name, await compile(device, name, files)]);
    return Object.fromEntries(await Promise.all(entries));
  }) as Promise<Kernels<Sources>>;
}

export function runSteps(encoder: GPUCommandEncoder, label: string, steps: Step[]): void {
  const pass = encoder.beginComputePass({ label: `webgpu-clip ${label}` });
  for (const step of steps) step(pass);
  pass.end();
}

export const groupsFor = (invocations: number, groupSize = 64): number => Math.ceil(invocations / groupSize);
