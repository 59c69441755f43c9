// Compiles compute passes, and binds their variables to buffers by name.
import { cached } from '../base/cached.js';

/** What importing a pass with `?kernel` gives. */
export interface KernelSource {
  readonly name: string;
  readonly code: string;
  /** The binding of each variable that the pass uses, all in group 0. */
  readonly bindings: Readonly<Record<string, number>>;
}

export type Resources = Readonly<Record<string, GPUBuffer | GPUBufferBinding | GPUTextureView>>;

/**
 * Records a dispatch: for at most that many items, or indirectly. A pass shares its items among any number of workgroups,
 * as wgsl/lib/dispatch.wgsl has it, so a number that is too low costs time and changes no result. Zero
 * records nothing.
 */
export type Dispatch = (pass: GPUComputePassEncoder, items: number | GPUBuffer) => void;

/** Enough to fill a GPU. */
const HARDWARE = { WORKGROUP_SIZE: 64, MAX_WORKGROUPS: 1024 };
/** As many invocations as SwiftShader runs in step, and enough workgroups for a CPU's cores. */
const SOFTWARE = { WORKGROUP_SIZE: 4, MAX_WORKGROUPS: 8 };

/** Not any software adapter: Mesa's runs wider, and ends an invocation's loops after 65,535 turns in all. */
const sizesFor = (device: GPUDevice): typeof HARDWARE =>
  device.adapterInfo?.architecture === 'swiftshader' ? SOFTWARE : HARDWARE;

/** A compiled pass. It holds no state, so all meshes and cuts on a device share it. */
export class Kernel {
  constructor(
    readonly device: GPUDevice,
    readonly source: KernelSource,
    readonly pipeline: GPUComputePipeline,
  ) {}

  /** Takes of `resources` those that the pass uses. */
  bind(resources: Resources): Dispatch {
    const { device, source, pipeline } = this;
    const entries = Object.entries(source.bindings).map(([name, binding]) => {
      const resource = resources[name];
      // The linker adds a digit to a variable whose name a local one has too.
      if (!resource) throw new Error(`${pipeline.label}: nothing is bound to ${name}`);
      return { binding, resource: 'usage' in resource ? { buffer: resource } : resource };
    });
    const group = device.createBindGroup({ label: pipeline.label, layout: pipeline.getBindGroupLayout(0), entries });
    const { WORKGROUP_SIZE, MAX_WORKGROUPS } = sizesFor(device);
    return (pass, items) => {
      if (!items) return;
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, group);
      if (typeof items !== 'number') pass.dispatchWorkgroupsIndirect(items, 0);
      else pass.dispatchWorkgroups(Math.min(Math.ceil(items / WORKGROUP_SIZE), MAX_WORKGROUPS));
    };
  }
}

export type Kernels<Sources> = Readonly<Record<keyof Sources, Kernel>>;

async function compile(device: GPUDevice, source: KernelSource): Promise<Kernel> {
  const label = `webgpu-clip ${source.name}`;
  const module = device.createShaderModule({ label, code: source.code });
  // A pipeline refuses a constant that its shader lacks.
  const constants = Object.fromEntries(Object.entries(sizesFor(device)).filter(([name]) => source.code.includes(name)));
  const pipeline = await device.createComputePipelineAsync({ label, layout: 'auto', compute: { module, constants } });
  return new Kernel(device, source, pipeline);
}

const compiled = new WeakMap<GPUDevice, Map<KernelSource, Promise<Kernel>>>();

/** Compiles each source once for each device. */
export async function compileAll<Sources extends Record<string, KernelSource>>(
  device: GPUDevice,
  sources: Sources,
): Promise<Kernels<Sources>> {
  const known = cached(compiled, device, () => new Map<KernelSource, Promise<Kernel>>());
  const entries = Object.entries(sources).map(async ([key, source]) => [
    key,
    await cached(known, source, () => compile(device, source)),
  ]);
  return Object.fromEntries(await Promise.all(entries));
}

/** The kernels that have a key in `passes`, bound to the same resources. */
export function bindAll<Name extends string>(
  kernels: Readonly<Record<NoInfer<Name>, Kernel>>,
  passes: Readonly<Record<Name, KernelSource>>,
  resources: Resources,
): Record<Name, Dispatch> {
  const entries = (Object.keys(passes) as Name[]).map((name) => [name, kernels[name].bind(resources)]);
  return Object.fromEntries(entries);
}

export function computePass(
  encoder: GPUCommandEncoder,
  label: string,
  record: (pass: GPUComputePassEncoder) => void,
): void {
  const pass = encoder.beginComputePass({ label: `webgpu-clip ${label}` });
  record(pass);
  pass.end();
}
