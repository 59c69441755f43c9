import { DrawnInstance, Run, Runs } from '../../wgsl/assembly/write_instances.wgsl?layout';
import { IndexedDraw } from '../../wgsl/lib/dispatch.wgsl?layout';
import { Params } from '../../wgsl/lib/params.wgsl?layout';
import type { ClipAssembly } from '../assembly/assembly.js';
import { KINDS } from '../assembly/instance-tree.js';
import { clustersOfBody, type PartClusters } from '../assembly/shapes.js';
import { cached } from '../base/cached.js';
import { type Allocation, Usage } from '../gpu/allocation.js';
import type { Dispatch, Kernel } from '../gpu/kernel.js';
import type { Ring } from '../gpu/ring.js';
import { firstPrimitiveOf, primitivesIn } from '../mesh/clusters.js';
import type { Selection, WholeInstances } from '../plan/selection.js';

/** The most `WholeDraw`s of a part. A body's instances lie in up to two places in the tree, by their winding at the start. */
export const DRAWS_PER_PART = 2 * KINDS.length;

/** The matrix as four columns, and then the instance's index. */
export function instanceLayoutFrom(firstLocation: number): GPUVertexBufferLayout {
  const columns = [0, 1, 2, 3].map((k) => ({
    format: 'float32x4' as const,
    offset: (DrawnInstance.matrix + 4 * k) * 4,
  }));
  const attributes = [...columns, { format: 'uint32' as const, offset: DrawnInstance.index * 4 }];
  return {
    arrayStride: DrawnInstance.words * 4,
    stepMode: 'instance',
    attributes: attributes.map((attribute, i) => ({ shaderLocation: firstLocation + i, ...attribute })),
  };
}

/** Whole instances of one part. */
export interface WholeDraw {
  readonly instances: WholeInstances;
  readonly clusters: PartClusters;
  /** Where they start in the instance buffer. */
  readonly firstDrawn: number;
}

/** In the order of their arguments in `InstanceBuffers.wholeDraws`. */
export function wholeDrawsOf({ mesh }: ClipAssembly, { whole }: Selection): WholeDraw[] {
  const draws: WholeDraw[] = [];
  let firstDrawn = 0;
  for (const instances of whole) {
    for (const clusters of clustersOfBody(mesh.chunks, instances.part)) draws.push({ instances, clusters, firstDrawn });
    firstDrawn += instances.count;
  }
  return draws;
}

function packRuns({ whole, crossed }: Selection, toClipSpace: boolean): Uint32Array {
  const runCount = whole.reduce((sum, { runs }) => sum + runs.length, crossed.length);
  const words = new Uint32Array(Runs.runs + runCount * Run.words);
  let at = Runs.runs;
  const add = (first: number, count: number): void => {
    words[at + Run.firstStored] = first;
    words[at + Run.firstDrawn] = words[Runs.drawnCount];
    words[Runs.drawnCount] += count;
    at += Run.words;
  };
  for (const { runs } of whole) for (const { first, end } of runs) add(first, end - first);
  for (const { place } of crossed) add(place, 1);
  words[Runs.runCount] = runCount;
  words[Runs.toClipSpace] = Number(toClipSpace);
  return words;
}

function packDraws(draws: readonly WholeDraw[], arity: number): Uint32Array {
  const words = new Uint32Array(draws.length * IndexedDraw.words);
  draws.forEach(({ instances, clusters: { chunk, first, end } }, i) => {
    const at = i * IndexedDraw.words;
    words[at + IndexedDraw.indexCount] = primitivesIn(chunk.plan.clusters, first, end) * arity;
    words[at + IndexedDraw.instanceCount] = instances.count;
    words[at + IndexedDraw.firstIndex] = firstPrimitiveOf(chunk.plan.clusters, first) * arity;
  });
  return words;
}

/** What the cut of an assembly has beside its batches: the instances to draw, and the draws of the whole ones. */
export class InstanceBuffers {
  /** `DrawnInstance` structs. */
  readonly drawnInstances: GPUBuffer;
  /** `IndexedDraw` structs. */
  readonly wholeDraws: GPUBuffer;
  readonly #list: GPUBuffer;
  readonly #params: GPUBuffer;
  /** By the assembly's table of matrices. */
  readonly #dispatches = new Map<GPUBuffer, Dispatch>();

  constructor(
    readonly assembly: ClipAssembly,
    readonly kernel: Kernel,
    readonly toClipSpace: boolean,
    allocation: Allocation,
  ) {
    const { STORAGE, VERTEX, INDIRECT, UNIFORM } = Usage;
    const count = Math.max(assembly.instanceCount, 1);
    const drawCount = DRAWS_PER_PART * assembly.mesh.chunks.reduce((sum, { plan }) => sum + plan.parts.length, 1);
    this.drawnInstances = allocation.create('drawn instances', STORAGE | VERTEX, count * DrawnInstance.words);
    this.wholeDraws = allocation.create('whole draws', INDIRECT, drawCount * IndexedDraw.words);
    this.#list = allocation.create('instance runs', STORAGE, Runs.runs + count * Run.words);
    this.#params = allocation.create('params', UNIFORM, Params.words);
  }

  /** Records what must come before the compute pass, and returns its share of that pass. */
  prepare(
    encoder: GPUCommandEncoder,
    ring: Ring,
    selection: Selection,
    params: Uint32Array,
  ): (pass: GPUComputePassEncoder) => void {
    const { assembly, drawnInstances } = this;
    // First, as it may refuse, and nothing must be recorded then.
    const storedInstances = assembly.tables.bufferFor(encoder, selection.instances);
    const runs = packRuns(selection, this.toClipSpace);
    ring.copy(encoder, runs, this.#list);
    ring.copy(encoder, params, this.#params);
    ring.copy(encoder, packDraws(wholeDrawsOf(assembly, selection), assembly.mesh.format.arity), this.wholeDraws);
    const dispatch = cached(this.#dispatches, storedInstances, () =>
      this.kernel.bind({ params: this.#params, list: this.#list, storedInstances, drawnInstances }),
    );
    return (pass) => dispatch(pass, runs[Runs.drawnCount]);
  }
}
