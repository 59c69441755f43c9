import type { Instance } from '../assembly/types.js';
import { finish } from '../base/task.js';
import { CAP_PASSES } from '../caps/kernels.js';
import { CLIP_PASSES } from '../clip/kernels.js';
import { Allocation, type Gpu } from '../gpu/allocation.js';
import { compileAll } from '../gpu/kernel.js';
import { type LoadedMesh, loading, requestOf } from '../mesh/load.js';
import type { MeshInput } from '../mesh/types.js';
import { MESH_PASSES } from '../mesh/updater.js';
import type { CutOptions } from '../plan/types.js';
import { ClipperAssembly } from './assembly.js';
import { MeshCut } from './cut.js';
import { capKernelsOf, ClipperMesh, type Pipelines } from './mesh.js';
import { spellClipper, spellCut, spellPreparation } from './options.js';
import { type MeshOwner, prepareMesh } from './prepare.js';
import type { Assembly, Clipper, ClipperOptions, Cut, Mesh, PrepareOptions } from './types.js';

/** Beyond this, word offsets in the shaders would come near the end of u32. */
const LARGEST_BINDING = 2 ** 30;

class DeviceClipper implements Clipper {
  readonly device: GPUDevice;
  readonly #meshes = new Set<ClipperMesh>();
  #destroyed = false;

  constructor(
    readonly gpu: Gpu,
    readonly pipelines: Pipelines,
  ) {
    this.device = gpu.device;
  }

  createMesh(options: MeshInput): Mesh {
    this.#checkUsable('createMesh');
    const request = requestOf(options, this.gpu);
    const allocation = new Allocation(this.device, 'createMesh');
    return this.#adopt(allocation.guard(() => finish(loading(request, this.gpu, allocation))));
  }

  async createMeshAsync(options: MeshInput, preparation: PrepareOptions = {}): Promise<Mesh> {
    const owner: MeshOwner = {
      gpu: this.gpu,
      checkUsable: () => this.#checkUsable('createMeshAsync'),
      adopt: (loaded) => this.#adopt(loaded),
    };
    spellPreparation('createMeshAsync', preparation);
    if (preparation.sections) capKernelsOf(this.pipelines, 'createMeshAsync');
    return prepareMesh(owner, options, preparation);
  }

  createAssembly(mesh: Mesh, instances: readonly Instance[]): Assembly {
    return new ClipperAssembly(this.#own('createAssembly', mesh), instances);
  }

  createCut(subject: Mesh | Assembly, options: CutOptions = {}): Cut {
    const assembly = subject instanceof ClipperAssembly ? subject : undefined;
    const mesh = this.#own('createCut', assembly?.mesh ?? subject);
    assembly?.checkUsable('createCut');
    spellCut('createCut', options);
    return new MeshCut(mesh, options, assembly);
  }

  destroy(): void {
    this.#destroyed = true;
    for (const mesh of this.#meshes) mesh.destroy();
  }

  #adopt(loaded: LoadedMesh): ClipperMesh {
    const mesh = loaded.allocation.guard(() => new ClipperMesh(this, this.gpu, this.pipelines, loaded));
    this.#meshes.add(mesh);
    mesh.dependents.add({ destroy: () => this.#meshes.delete(mesh) });
    return mesh;
  }

  #own(operation: string, mesh: unknown): ClipperMesh {
    this.#checkUsable(operation);
    if (!(mesh instanceof ClipperMesh) || mesh.clipper !== this) {
      throw new TypeError(`${operation}: mesh was not made by this clipper`);
    }
    mesh.checkUsable(operation);
    return mesh;
  }

  #checkUsable(operation: string): void {
    if (this.#destroyed) throw new Error(`${operation}: the clipper was destroyed`);
  }
}

/** Compiles every compute pipeline that the clipper will use. Default limits and no optional feature suffice. */
export async function createClipper(device: GPUDevice, options: ClipperOptions = {}): Promise<Clipper> {
  if (!device?.createComputePipelineAsync) throw new TypeError('createClipper: device must be a GPUDevice');
  spellClipper('createClipper', options);
  const { maxBufferSize, maxStorageBufferBindingSize } = device.limits;
  const { maxBytes = 8 * maxBufferSize, sections = true } = options;
  if (!(maxBytes > 0)) throw new RangeError(`createClipper: maxBytes is ${maxBytes}, not a positive number`);
  const { bindingBytes = Math.min(maxStorageBufferBindingSize, maxBufferSize / 2, LARGEST_BINDING) } = options;
  const [mesh, clip, caps] = await Promise.all([
    compileAll(device, MESH_PASSES),
    compileAll(device, CLIP_PASSES),
    sections ? compileAll(device, CAP_PASSES) : undefined,
  ]);
  return new DeviceClipper({ device, bindingBytes, maxBytes }, { mesh, clip, caps });
}
