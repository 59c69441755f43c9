import type { Gpu } from './gpu/allocation.js';
import { clipSources, compileAll } from './clip/kernels.js';
import { ClipMesh } from './mesh/mesh.js';
import type { CutOptions, MeshOptions } from './clip/types.js';
import { MeshCut } from './cut.js';
import type { SectionStage, StageMaker } from './caps/stage.js';
import type { Clipper, ClipperOptions, Cut, Mesh } from './types.js';

class ClipperMesh extends ClipMesh implements Mesh {
  #stage?: SectionStage;

  constructor(
    readonly clipper: DeviceClipper,
    options: MeshOptions,
  ) {
    super(clipper.gpu, options);
    clipper.dependents.add(this);
  }

  /** Made for the first cut with sections, as it takes a pass over all edges. */
  get stage(): SectionStage {
    const { makeStage } = this.clipper;
    if (!makeStage) throw new TypeError('createCut: sections is true, but the clipper was made with sections: false');
    // One that got no memory is made again, and takes no cut without sections down with it.
    if (!this.#stage || this.#stage.allocation.failure) {
      this.#stage?.allocation.destroy();
      this.#stage = makeStage(this);
    }
    return this.#stage;
  }

  override destroy(): void {
    super.destroy();
    this.#stage?.allocation.destroy();
    this.clipper.dependents.delete(this);
  }
}

class DeviceClipper implements Clipper {
  readonly device: GPUDevice;
  readonly dependents = new Set<ClipperMesh>();
  #destroyed = false;

  constructor(
    readonly gpu: Gpu,
    readonly makeStage?: StageMaker,
  ) {
    this.device = gpu.device;
  }

  createMesh(options: MeshOptions): Mesh {
    this.#checkUsable('createMesh');
    return new ClipperMesh(this, options);
  }

  createCut(mesh: Mesh, options: CutOptions = {}): Cut {
    this.#checkUsable('createCut');
    if (!(mesh instanceof ClipperMesh) || mesh.clipper !== this) {
      throw new TypeError('createCut: mesh was not made by this clipper');
    }
    mesh.checkUsable('createCut');
    return new MeshCut(mesh, options);
  }

  destroy(): void {
    this.#destroyed = true;
    for (const mesh of this.dependents) mesh.destroy();
  }

  #checkUsable(operation: string): void {
    if (this.#destroyed) throw new Error(`${operation}: the clipper was destroyed`);
  }
}

/** Compiles every compute pipeline that the clipper will use. Default limits and no optional feature suffice. */
export async function createClipper(device: GPUDevice, options: ClipperOptions = {}): Promise<Clipper> {
  if (!device?.createComputePipelineAsync) throw new TypeError('createClipper: device must be a GPUDevice');
  const { maxBufferSize, maxStorageBufferBindingSize } = device.limits;
  const { maxBytes = 8 * maxBufferSize, sections = true } = options;
  if (!(maxBytes > 0)) throw new RangeError(`createClipper: maxBytes is ${maxBytes}, not a positive number`);
  // Beyond 1 GiB, word offsets in the shaders would come near the end of u32.
  const bindingBytes = options.bindingBytes ?? Math.min(maxStorageBufferBindingSize, maxBufferSize / 2, 2 ** 30);
  const [kernels, makeStage] = sections
    ? await (await import('./caps/stage.js')).prepareSections(device)
    : [await compileAll(device, clipSources())];
  return new DeviceClipper({ device, kernels, bindingBytes, maxBytes }, makeStage);
}
