import { finish, stage, type Task } from '../base/task.js';
import type { CapKernels } from '../caps/kernels.js';
import { SectionStage } from '../caps/stage.js';
import type { ClipKernels } from '../clip/kernels.js';
import type { Gpu } from '../gpu/allocation.js';
import type { LoadedMesh } from '../mesh/load.js';
import { ClipMesh } from '../mesh/mesh.js';
import type { MeshKernels } from '../mesh/updater.js';
import { readingSolid } from '../solid/reading.js';
import type { Clipper, Mesh } from './types.js';

/** A clipper's compute pipelines, by stage. */
export interface Pipelines {
  readonly mesh: MeshKernels;
  readonly clip: ClipKernels;
  /** Absent if the clipper was made with `sections: false`. */
  readonly caps?: CapKernels;
}

export function capKernelsOf({ caps }: Pipelines, operation: string): CapKernels {
  if (!caps) throw new TypeError(`${operation}: sections is true, but the clipper was made with sections: false`);
  return caps;
}

/** The public mesh: the geometry, and what its cuts with sections share. */
export class ClipperMesh extends ClipMesh implements Mesh {
  #stage?: SectionStage;

  constructor(
    readonly clipper: Clipper,
    gpu: Gpu,
    readonly pipelines: Pipelines,
    loaded: LoadedMesh,
  ) {
    super(gpu, pipelines.mesh, loaded);
  }

  /** Made for the first cut with sections, as it takes a pass over all edges. */
  get stage(): SectionStage {
    // One that got no memory is made again, and takes no cut without sections down with it.
    if (!this.#stage || this.#stage.allocation.failure) finish(this.makingStage());
    return this.#stage!;
  }

  *makingStage(): Task<void> {
    const kernels = capKernelsOf(this.pipelines, 'createCut');
    const reading = yield* stage(0, 0.98, readingSolid(this.primitives, this.runs));
    this.#stage?.allocation.destroy();
    const { allocation } = (this.#stage = new SectionStage(this, kernels, reading));
    try {
      yield* stage(0.98, 1, this.patching(allocation, reading.patches, reading.patchRuns));
    } catch (error) {
      allocation.destroy();
      this.#stage = undefined;
      throw error;
    }
  }

  override destroy(): void {
    super.destroy();
    this.#stage?.allocation.destroy();
  }
}
