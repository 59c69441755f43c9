import { leafOf, leavesIn } from '../mesh/chunk.js';
import { type Allocation, Usage } from '../gpu/allocation.js';
import { AXIS_PLANES, type Groups, groupsFor, type Step, widthOf } from './kernels.js';
import { floatsOf, GROUP_SIZE, Job, Launch, Leaf, Outcome, pack, SCAN_BLOCK, Shape, Work } from './layout.js';
import type { ContourPasses, CutSetup } from './output.js';
import type { PiecePlan } from './plan.js';
import type { View } from './view.js';

/** What the pieces of one cut have in common. */
export interface PieceSetup extends CutSetup<ContourPasses> {
  readonly allocation: Allocation;
  /** Only with sections. */
  readonly contour?: GPUBuffer;
}

/** The buffers and passes that clip one span of clusters. Most cuts are one piece, and one draw. */
export class Piece {
  /** The chunk's own vertices, then from `firstFresh` on those that clipping makes, so one draw keeps the order. */
  readonly vertices: GPUBuffer;
  /** The buffer that starts with the vertices that are clipped. */
  readonly source: GPUBuffer;
  readonly indices: GPUBuffer;
  /** A `Launch` struct, whose `draw` holds the arguments of `drawIndexedIndirect`. */
  readonly launch: GPUBuffer;
  readonly outcomes: GPUBuffer;
  readonly work: GPUBuffer;
  readonly firstFresh: number;
  readonly hidden: boolean;
  readonly #stepsFor: (view: View) => Step[];

  constructor(
    readonly setup: PieceSetup,
    readonly plan: PiecePlan,
  ) {
    const { mesh, format, allocation, params, stage } = setup;
    const { chunk, firstCluster, clusterCount, capacity } = plan;
    const { arity, outStride, transforms } = format;
    this.hidden = mesh.hiddenChunks.includes(chunk);
    // A multiple of 64 vertices is a multiple of 256 bytes, where a binding may start.
    this.firstFresh = groupsFor(chunk.vertexCount) * 64;

    const known = chunk.select(mesh.primitives.vertices, mesh.format.stride);
    const vertexWords = (this.firstFresh + capacity.fresh) * outStride;
    const buffer = allocation.create(
      'vertices',
      Usage.STORAGE | Usage.VERTEX,
      vertexWords,
      transforms ? undefined : known,
    );
    this.vertices = buffer;
    const originals = { buffer, size: this.firstFresh * outStride * 4 };
    this.source = transforms ? allocation.upload('source', Usage.STORAGE, known) : buffer;
    const leafCount = leavesIn(chunk.plan.clusters, firstCluster, clusterCount);
    const splits = arity === 3 && !format.flat;
    const listed = allocation.create('listed', Usage.STORAGE, capacity.listed * arity);
    this.launch = allocation.create('launch', Usage.STORAGE | Usage.INDIRECT, Launch.words, Uint32Array.of(0, 1, 1));
    const resources = {
      params,
      shape: allocation.upload('shape', Usage.UNIFORM, this.#shape(splits)),
      clusters: chunk.clusterBuffer,
      groups: chunk.groupBuffer,
      boxes: chunk.boxBuffer,
      indices: chunk.indexBuffer,
      source: transforms ? this.source : originals,
      originals,
      fresh: { buffer, offset: originals.size },
      output: (this.indices = allocation.create('output', Usage.STORAGE | Usage.INDEX, capacity.primitives * arity)),
      launch: this.launch,
      outcomes: (this.outcomes = allocation.create('outcomes', Usage.STORAGE, clusterCount * Outcome.words)),
      work: (this.work = allocation.create('work', Usage.STORAGE, Work.leaves + leafCount * Leaf.words)),
      jobs: allocation.create('jobs', Usage.STORAGE, capacity.jobs * Job.words),
      listed,
      ...(stage && { parts: stage.parts }),
      // Something that the pass does not use must be bound, even when no contour is recorded.
      contour: setup.contour ?? allocation.create('contour', Usage.STORAGE, 64),
    };

    const kernels = { ...mesh.gpu.kernels, ...stage?.kernels };
    const step = (name: keyof typeof kernels, groups: Groups, variant = 0, bound = resources): Step =>
      kernels[name](bound, () => groups, variant);
    /** The workgroups for each.wgsl, if a hard cut gives the pass this many items a cluster. */
    const spread = (items: number): number => Math.min(groupsFor(clusterCount * items), widthOf(mesh.gpu.device));
    const space = +transforms;
    const test = step('test', spread(64), space);
    const axisTest = transforms ? test : step('test', spread(64), AXIS_PLANES);
    const steps = [
      transforms && step('transform', groupsFor(chunk.vertexCount)),
      step('cull', groupsFor(clusterCount + GROUP_SIZE, GROUP_SIZE * 32)),
      step('classify', spread(1)),
      step('sift', spread(16)),
      test,
      splits && step('split', spread(64), space),
      arity > 1 && step('clip', [this.launch, 0]),
      step('sum', spread(1)),
      step('scan', groupsFor(clusterCount, SCAN_BLOCK * 32)),
      step('copy', spread(64), arity - 1),
      step('emit', spread(64), arity - 1),
      arity > 1 && step('place', spread(64), arity - 2, { ...resources, indices: listed }),
    ].filter((wanted) => !!wanted);
    this.#stepsFor = (view) => steps.map((each) => (each === test && view.acrossAxes ? axisTest : each));
  }

  /** Records what must come before the compute pass, and returns its steps. */
  prepare(encoder: GPUCommandEncoder, view: View): Step[] {
    encoder.clearBuffer(this.launch, 0, 4);
    encoder.clearBuffer(this.outcomes);
    encoder.clearBuffer(this.work, 0, Work.leaves * 4);
    if (this.setup.mesh.updater.meshVersion) {
      const { source } = this.plan.chunk;
      encoder.copyBufferToBuffer(source, 0, this.source, 0, source.size);
    }
    return this.#stepsFor(view);
  }

  draw(pass: GPURenderPassEncoder): void {
    pass.setVertexBuffer(0, this.vertices);
    pass.setIndexBuffer(this.indices, 'uint32');
    pass.drawIndexedIndirect(this.launch, Launch.draw * 4);
  }

  #shape(splits: boolean): Uint32Array {
    const { mesh, format } = this.setup;
    const { chunk, firstCluster, clusterCount } = this.plan;
    const { fields, stride } = mesh.format;
    const positionSize = fields[0].size;
    const flatMask = [0, 0];
    for (const { offset, size, flat } of fields) {
      for (let i = offset - positionSize, end = i + size; flat && i < end; i++) flatMask[i >> 5] |= 1 << (i & 31);
    }
    const words = pack(Shape.words, {
      [Shape.arity]: format.arity,
      [Shape.positionSize]: positionSize,
      [Shape.stride]: stride,
      [Shape.outStride]: format.outStride,
      [Shape.vertexCount]: chunk.vertexCount,
      [Shape.firstFresh]: this.firstFresh,
      [Shape.firstCluster]: firstCluster,
      [Shape.clusterCount]: clusterCount,
      [Shape.firstLeaf]: leafOf(chunk.plan.clusters, firstCluster) - firstCluster,
      [Shape.firstPrimitive]: chunk.plan.firstPrimitive,
      [Shape.sections]: +format.sections,
      [Shape.splits]: +splits,
      [Shape.flatMask]: flatMask[0],
      [Shape.flatMask + 1]: flatMask[1],
    });
    floatsOf(words).set(mesh.extent.wRange, Shape.wRange);
    return words;
  }
}
