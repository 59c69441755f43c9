import box from '../../wgsl/box.wgsl';
import classify from '../../wgsl/classify.wgsl';
import clip from '../../wgsl/clip.wgsl';
import copy from '../../wgsl/copy.wgsl';
import corner from '../../wgsl/corner.wgsl';
import cull from '../../wgsl/cull.wgsl';
import distances from '../../wgsl/distances.wgsl';
import each from '../../wgsl/each.wgsl';
import emit from '../../wgsl/emit.wgsl';
import gather from '../../wgsl/gather.wgsl';
import job from '../../wgsl/job.wgsl';
import merge from '../../wgsl/merge.wgsl';
import move from '../../wgsl/move.wgsl';
import place from '../../wgsl/place.wgsl';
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
import spot from '../../wgsl/spot.wgsl';
import sum from '../../wgsl/sum.wgsl';
import test from '../../wgsl/test.wgsl';
import transform from '../../wgsl/transform.wgsl';
import axisPlanes from '../../wgsl/variants/axis-planes.wgsl';
import clipSpace from '../../wgsl/variants/clip-space.wgsl';
import hardware from '../../wgsl/variants/hardware.wgsl';
import lines from '../../wgsl/variants/lines.wgsl';
import objectSpace from '../../wgsl/variants/object-space.wgsl';
import points from '../../wgsl/variants/points.wgsl';
import software from '../../wgsl/variants/software.wgsl';
import surfaces from '../../wgsl/variants/surfaces.wgsl';
import triangles from '../../wgsl/variants/triangles.wgsl';
import vertex from '../../wgsl/vertex.wgsl';
import { declareBindings } from './bindings.js';
import { cached } from '../base/cached.js';

const JOB = [sides, spot, source, distances, primitive, project, corner, job];
const SPACES = [objectSpace, clipSpace];
const TOPOLOGIES = [points, lines, triangles];

/** The variant of `test` that follows those for the two spaces. */
export const AXIS_PLANES = 2;

/** `split`, less the code that records contours or stands in for it. */
export const SPLIT_FILES = [SPACES, ...JOB, split];

/** Each pass, and the files that it builds on. All also get shared.wgsl, and those with no entry point each.wgsl. */
const PASSES = {
  transform: [clipSpace, sides, source, project, transform],
  cull: [sides, box, cull],
  classify: [surfaces, sides, box, classify],
  sift: [sides, box, spot, sift],
  test: [[...SPACES.map((space) => space + source + distances), axisPlanes], sides, spot, primitive, test],
  split: [...SPLIT_FILES, surfaces],
  clip: [clipSpace, ...JOB, vertex, polygon, remains, clip],
  sum: [spot, sum],
  scan: [scan],
  copy: [TOPOLOGIES, move, copy],
  emit: [TOPOLOGIES, move, spot, emit],
  place: [[lines, triangles], move, spot, place],
  gather: [gather],
  refit: [objectSpace, spot, source, refit],
  merge: [spot, merge],
};

/** A clipper with sections gives the code with which `clip` records contours. It is too large to compile twice. */
export const clipSources = (contours = surfaces): typeof PASSES => ({ ...PASSES, clip: [...PASSES.clip, contours] });

export type ClipKernels = Kernels<typeof PASSES>;

export type Resources = Record<string, GPUBuffer | GPUBufferBinding>;

/** A number of workgroups, or the buffer and byte offset that hold it. */
export type Groups = number | [GPUBuffer, number];

/** Records one dispatch. */
export type Step = (pass: GPUComputePassEncoder) => void;

/** Binds a pass's variables to the resources of the same names. `groups` is asked at each dispatch. */
export type Kernel = (resources: Resources, groups: () => Groups, variant?: number) => Step;

export type Kernels<Sources> = Record<keyof Sources, Kernel>;

const isSoftware = (device: GPUDevice): boolean => device.adapterInfo?.isFallbackAdapter;

/** The most workgroups for each.wgsl: enough to fill a GPU, or to keep busy the cores that stand in for one. */
export const widthOf = (device: GPUDevice): number => (isSoftware(device) ? 8 : 1024);

async function compile(device: GPUDevice, name: string, marked: string): Promise<Kernel> {
  const label = `webgpu-clip ${name}`;
  const variables: string[] = [];
  const entry = marked.includes('@compute') ? '' : each + (isSoftware(device) ? software : hardware);
  const code = declareBindings(marked + entry, variables);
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

/** Compiled once for each device, as kernels hold no state. A list in place of a pass's first file gives it variants. */
export async function compileAll<Sources extends Record<string, (string | string[])[]>>(
  device: GPUDevice,
  sources: Sources,
): Promise<Kernels<Sources>> {
  const compiled = cached(cache, device, () => new Map());
  const entries = Object.entries(sources).map(async ([name, [first, ...files]]) => {
    const codes = [first].flat().map((variant) => shared + variant + files.join(''));
    const variants = await Promise.all(codes.map((code) => cached(compiled, code, () => compile(device, name, code))));
    const kernel: Kernel = (resources, groups, variant = 0) => variants[variant](resources, groups);
    return [name, kernel];
  });
  return Object.fromEntries(await Promise.all(entries));
}

export function runSteps(encoder: GPUCommandEncoder, label: string, steps: Step[]): void {
  const pass = encoder.beginComputePass({ label: `webgpu-clip ${label}` });
  for (const step of steps) step(pass);
  pass.end();
}

export const groupsFor = (invocations: number, groupSize = 64): number => Math.ceil(invocations / groupSize);
