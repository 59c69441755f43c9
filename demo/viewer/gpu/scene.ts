import type { Attribute, Clipper, Cut, EncodeOptions, Mesh, MeshOptions } from 'webgpu-clip';
import { createCaps, type Caps, type CapsOptions } from 'webgpu-clip/caps';
import type { FlatMesh as ModelMesh } from '../../files/flat.js';
import { creasesOf } from '../model/creases.js';

/** Creases are found on the main thread. Beyond this many triangles that would be felt, and they would be a blur. */
const MAX_CREASED_TRIANGLES = 500_000;

function meshOptions({ topology, positions, indices, parts, colors, normals }: ModelMesh): MeshOptions {
  // In the order of the locations in surface.wgsl.
  const attributes: Record<string, Attribute> = { color: { data: colors, size: 3 } };
  if (normals && topology === 'triangle-list') attributes.normal = { data: normals, size: 3 };
  return { topology, positions, indices, parts, attributes };
}

/** One model on one device. */
export class Scene {
  /** One for each of the model's meshes. */
  readonly cuts: Cut[];
  /** The cut of the model's triangles, if it has any. */
  readonly surface?: Cut;
  /** The cut of the sharp edges of those triangles, unless they are too many. */
  readonly creases?: Cut;
  readonly #meshes: Mesh[] = [];
  readonly #caps = new Map<GPUCompareFunction | undefined, Promise<Caps>>();

  constructor(
    readonly clipper: Clipper,
    sources: ModelMesh[],
  ) {
    try {
      this.cuts = sources.map((source) => this.#add(meshOptions(source)));
      // Triangles come first.
      if (sources[0].topology === 'triangle-list') this.surface = this.cuts[0];
      if (this.surface && this.surface.mesh.primitiveCount <= MAX_CREASED_TRIANGLES) {
        this.creases = this.#add({ ...creasesOf(sources[0]), topology: 'line-list' });
      }
    } catch (error) {
      this.destroy();
      throw error;
    }
  }

  /** Submits the compute passes, so that what is drawn or asked next is for these planes. Free if they are the same. */
  clip(options: EncodeOptions): void {
    const { device } = this.clipper;
    const encoder = device.createCommandEncoder({ label: 'viewer clip' });
    for (const cut of [...this.cuts, this.creases]) cut?.encode(encoder, options);
    device.queue.submit([encoder.finish({ label: 'viewer clip' })]);
  }

  /** Made once for each depth test. */
  async caps(options: CapsOptions): Promise<Caps | undefined> {
    if (this.surface && !this.#caps.has(options.depthCompare)) {
      this.#caps.set(options.depthCompare, createCaps(this.surface, options));
    }
    return this.#caps.get(options.depthCompare);
  }

  destroy(): void {
    // Whoever asked for caps that failed has been told.
    for (const pending of this.#caps.values()) pending.then((caps) => caps.destroy()).catch(() => {});
    for (const mesh of this.#meshes) mesh.destroy();
  }

  #add(options: MeshOptions): Cut {
    const mesh = this.clipper.createMesh({ ...options, reorder: true });
    this.#meshes.push(mesh);
    return this.clipper.createCut(mesh, { sections: mesh.topology === 'triangle-list' });
  }
}
