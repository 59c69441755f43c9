import box from '../../wgsl/box.wgsl';
import classify from '../../wgsl/classify.wgsl';
import clip from '../../wgsl/clip.wgsl';
import cluster from '../../wgsl/cluster.wgsl';
import copy from '../../wgsl/copy.wgsl';
import corner from '../../wgsl/corner.wgsl';
import emit from '../../wgsl/emit.wgsl';
import gather from '../../wgsl/gather.wgsl';
import job from '../../wgsl/job.wgsl';
import merge from '../../wgsl/merge.wgsl';
import polygon from '../../wgsl/polygon.wgsl';
import primitive from '../../wgsl/primitive.wgsl';
import project from '../../wgsl/project.wgsl';
import refit from '../../wgsl/refit.wgsl';
import remains from '../../wgsl/remains.wgsl';
import scan from '../../wgsl/scan.wgsl';
import shared from '../../wgsl/shared.wgsl';
import sides from '../../wgsl/sides.wgsl';
import sift from '../../wgsl/sift.wgsl';
import source from '../../wgsl/source.wgsl';
import split from '../../wgsl/split.wgsl';
import sum from '../../wgsl/sum.wgsl';
import test from '../../wgsl/test.wgsl';
import transform from '../../wgsl/transform.wgsl';
import lines from '../../wgsl/variants/lines.wgsl';
import points from '../../wgsl/variants/points.wgsl';
import surfaces from '../../wgsl/variants/surfaces.wgsl';
import triangles from '../../wgsl/variants/triangles.wgsl';
import { cached } from './cached.js';

const JOB = [sides, cluster, source, primitive, project, corner, job];

/** Each pass, with its variants and the files that it builds on. All of them also get shared.wgsl. */
const PASSES = {
  transform: [sides, source, project, transform],
  classify: [surfaces, sides, box, classify],
  sift: [sides, box, cluster, sift],
  test: [sides, cluster, source, primitive, test],
  split: [...JOB, split],
  clip: [...JOB, polygon, remains, clip],
  sum: [cluster, sum],
  scan: [scan],
  copyPoints: [points, cluster, copy],
  copyLines: [lines, cluster, copy],
  copyTriangles: [triangles, cluster, copy],
  emitPoints: [points, cluster, emit],
  emitLines: [lines, cluster, emit],
  emitTriangles: [triangles, cluster, emit],
  gather: [gather],
  refit: [cluster, source, refit],
  merge: [cluster, merge],
};

/** A clipper with sections gives the code with which `split` and `clip` record contours. */
export const clipSources = (forSplit = surfaces, forClip = surfaces): typeof PASSES => ({
  ...PASSES,
  split: [forSplit, ...PASSES.split],
  clip: [forClip, ...PASSES.clip],
});

export type ClipKernels = Kernels<typeof PASSES>;

export type Resources = Record<string, GPUBuffer | GPUBufferBinding>;

/** A number of workgroups, or the buffer and byte offset that hold it. */
export type Groups = number | [GPUBuffer, number];

/** Records one dispatch. */
export type Step = (pass: GPUComputePassEncoder) => void;

/** Binds a pass's variables to the resources of the same names. `groups` is asked at each dispatch. */
export type Kernel = (resources: Resources, groups: () => Groups) => Step;

export type Kernels<Sources> = Record<keyof Sources, Kernel>;

async function compile(device: GPUDevice, name: string, marked: string): Promise<Kernel> {
  const label = `webgpu-clip ${name.replace(/[A-Z].*/, '')}`;
  // The build puts a # in place of each variable's group and binding.
  const variables: string[] = [];
  const code = marked.replace(/#(?=.*?>(\w+))/g, (_, name) => `@group(0)@binding(${variables.push(name) - 1})`);
  const module = device.createShaderModule({ label, code });
  const pipeline = await device.createComputePipelineAsync({ label, layout: 'auto', compute: { module } });
  const layout = pipeline.getBindGroupLayout(0);
  return (resources, groups) => {
    const entries = variables.map((variable, binding) => {
      const resource = resources[variable];
      return { binding, resource: 'buffer' in resource ? resource : { buffer: resource } };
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

const cache = new WeakMap<GPUDevice, Map<string, Promise<Kernel>>>();

/** Compiled once for each device, as kernels hold no state. */
export async function compileAll<Sources extends Record<string, string[]>>(
  device: GPUDevice,
  sources: Sources,
): Promise<Kernels<Sources>> {
  const compiled = cached(cache, device, () => new Map());
  const entries = Object.entries(sources).map(async ([name, files]) => {
    const code = shared + files.join('');
    return [name, await cached(compiled, code, () => compile(device, name, code))];
  });
  return Object.fromEntries(await Promise.all(entries));
}

export function runSteps(encoder: GPUCommandEncoder, label: string, steps: Step[]): void {
  const pass = encoder.beginComputePass({ label: `webgpu-clip ${label}` });
  for (const step of steps) step(pass);
  pass.end();
}

export const groupsFor = (invocations: number, groupSize = 64): number => Math.ceil(invocations / groupSize);
