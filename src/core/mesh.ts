import type { CapKernels } from '../caps/kernels.js';
import { SectionStage } from '../caps/stage.js';
import type { ClipKernels } from '../clip/kernels.js';
import type { Gpu } from '../gpu/allocation.js';
import { ClipMesh } from '../mesh/mesh.js';
import type { MeshInput } from '../mesh/types.js';
import type { MeshKernels } from '../mesh/updater.js';
import type { Clipper, Mesh } from './types.js';

/** A clipper's compute pipelines, by stage. */
export interface Pipelines {
  readonly mesh: MeshKernels;
  readonly clip: ClipKernels;
  /** Absent if the clipper was made with `sections: false`. */
  readonly caps?: CapKernels;
}

/** The public mesh: the geometry, and what its cuts with sections share. */
export class ClipperMesh extends ClipMesh implements Mesh {
  #stage?: SectionStage;

  constructor(
    readonly clipper: Clipper,
    gpu: Gpu,
    readonly pipelines: Pipelines,
    options: MeshInput,
  ) {
    super(gpu, pipelines.mesh, options);
  }

  /** Made for the first cut with sections, as it takes a pass over all edges. */
  get stage(): SectionStage {
    const { caps } = this.pipelines;
    if (!caps) throw new TypeError('createCut: sections is true, but the clipper was made with sections: false');
    // One that got no memory is made again, and takes no cut without sections down with it.
    if (!this.#stage || this.#stage.allocation.failure) {
      this.#stage?.allocation.destroy();
      this.#stage = new SectionStage(this, caps);
    }
    return this.#stage;
  }

  override destroy(): void {
    super.destroy();
    this.#stage?.allocation.destroy();
  }
}
