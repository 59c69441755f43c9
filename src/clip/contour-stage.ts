// What the clipper asks of the stage that follows it in a cut with sections. src/caps is that stage.
// `instances` are the crossed ones of an assembly, and absent for a mesh.
import type { Allocation } from '../gpu/allocation.js';
import type { Resources } from '../gpu/kernel.js';
import type { Ring } from '../gpu/ring.js';
import type { CrossedInstance } from '../plan/selection.js';
import type { EncodeView } from '../planes/view.js';

/** The buffers that hold a cut's contour, and the passes that read it. */
export interface ContourPasses {
  /** What the clipping passes bind: `contour`, `bodies` and `solid`. */
  readonly resources: Resources & { readonly contour: GPUBuffer };
  /** Whether the buffers hold that many segments and the caps of that view, and still suit the mesh. */
  holds(segments: number, view: EncodeView, instances?: readonly CrossedInstance[]): boolean;
  /** Records what must come before the compute pass. Returns what ends that pass. */
  prepare(
    encoder: GPUCommandEncoder,
    ring: Ring,
    view: EncodeView,
    segments: number,
    instances?: readonly CrossedInstance[],
  ): (pass: GPUComputePassEncoder) => void;
}

export interface ContourStage<Passes extends ContourPasses> {
  readonly allocation: Allocation;
  /** No body is longer than this along an axis. */
  readonly bodySize: number;
  /** Plans buffers for `wanted` segments, or as many as fit. Throws if that is less than `needed`. */
  reserve(
    needed: number,
    wanted: number,
    view: EncodeView,
    instances?: readonly CrossedInstance[],
  ): { bytes: number; create(allocation: Allocation): Passes };
}
