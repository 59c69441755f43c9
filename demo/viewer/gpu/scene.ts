import type { Attribute, Clipper, Cut, EncodeOptions, Mesh } from 'webgpu-clip';
import { createCaps, type Caps, type CapsOptions } from 'webgpu-clip/caps';
import type { ModelMesh } from '../../files/model.js';

function upload(clipper: Clipper, { topology, positions, indices, parts, colors, normals }: ModelMesh): Mesh {
  // In the order of the locations in surface.wgsl.
  const attributes: Record<string, Attribute> = { color: { data: colors, size: 3 } };
  if (normals && topology === 'triangle-list') attributes.normal = { data: normals, size: 3 };
  return clipper.createMesh({ topology, positions, indices, parts, attributes, reorder: true });
}

/** One model on one device. */
export class Scene {
  readonly cuts: Cut[] = [];
  /** The cut of the model's triangles, if it has any. */
  readonly surface?: Cut;
  readonly #meshes: Mesh[] = [];
  readonly #caps = new Map<GPUCompareFunction | undefined, Promise<Caps>>();

  constructor(
    readonly clipper: Clipper,
    sources: ModelMesh[],
  ) {
    try {
      for (const source of sources) {
        const mesh = upload(clipper, source);
        const sections = mesh.topology === 'triangle-list';
        this.#meshes.push(mesh);
        this.cuts.push(clipper.createCut(mesh, { sections }));
        if (sections) this.surface = this.cuts.at(-1);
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
    for (const cut of this.cuts) cut.encode(encoder, options);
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
}
