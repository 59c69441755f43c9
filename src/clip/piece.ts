import { type Allocation, Usage } from './gpu.js';
import { type Groups, groupsFor, type Step } from './kernels.js';
import {
  Contour,
  Dispatch,
  floatsOf,
  Job,
  Launch,
  Outcome,
  pack,
  PLAIN_PLANES,
  SCAN_BLOCK,
  Segment,
  Shape,
  Work,
} from './layout.js';
import type { ClipMesh } from './mesh.js';
import type { CutFormat, PiecePlan } from './plan.js';
import type { View } from './view.js';

/** What the pieces of one cut have in common. */
export interface PieceContext {
  readonly mesh: ClipMesh;
  readonly format: CutFormat;
  readonly allocation: Allocation;
  readonly params: GPUBuffer;
  /** Only with sections. */
  readonly contour?: GPUBuffer;
  readonly parts?: GPUBuffer;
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
  readonly work: GPUBuffer;
  readonly jobs: GPUBuffer;
  readonly firstFresh: number;
  readonly hidden: boolean;
  readonly #general: Step[];
  readonly #plain: Step[];

  constructor(
    readonly context: PieceContext,
    readonly plan: PiecePlan,
  ) {
    const { mesh, format, allocation, params } = context;
    const { chunk, clusterCount, capacity } = plan;
    const { arity, outStride, transforms } = format;
    const { STORAGE, INDIRECT } = Usage;
    this.hidden = mesh.hiddenChunks.includes(chunk);
    // A multiple of 64 vertices is a multiple of 256 bytes, where a binding may start.
    this.firstFresh = groupsFor(chunk.vertexCount) * 64;

    const known = chunk.select(mesh.primitives.vertices, mesh.format.stride);
    const vertexWords = (this.firstFresh + capacity.fresh) * outStride;
    const buffer = allocation.create('vertices', STORAGE | Usage.VERTEX, vertexWords, transforms ? undefined : known);
    this.vertices = buffer;
    const originals = { buffer, size: this.firstFresh * outStride * 4 };
    this.source = transforms ? allocation.upload('source', STORAGE, known) : buffer;
    const blocks = groupsFor(clusterCount, SCAN_BLOCK);
    const resources = {
      params,
      shape: allocation.upload('shape', Usage.UNIFORM, this.#shape()),
      clusters: chunk.clusterBuffer,
      indices: chunk.indexBuffer,
      source: transforms ? this.source : originals,
      originals,
      fresh: { buffer, offset: originals.size },
      output: (this.indices = allocation.create('output', STORAGE | Usage.INDEX, capacity.primitives * arity)),
      launch: (this.launch = allocation.create('launch', STORAGE | INDIRECT, Launch.words)),
      work: (this.work = allocation.create('work', STORAGE, Work.outcomes + clusterCount * Outcome.words)),
      jobs: (this.jobs = allocation.create('jobs', STORAGE, capacity.jobs * Job.words)),
      jobLaunch: allocation.create('job launch', STORAGE | INDIRECT, Dispatch.words),
      visits: allocation.create('visits', STORAGE, clusterCount),
      sums: allocation.create('sums', STORAGE, blocks),
      listed: allocation.create('listed', STORAGE, capacity.listed * arity),
      // Something must be bound even when it is not read.
      parts: context.parts ?? chunk.clusterBuffer,
      contour: context.contour ?? allocation.create('no contour', STORAGE, Contour.segments + Segment.words),
    };

    const step = (name: keyof typeof mesh.gpu.kernels, groups: Groups): Step =>
      mesh.gpu.kernels[name](resources, () => groups);
    const crossed: Groups = [this.launch, Launch.crossed * 4];
    const kind = (['Points', 'Lines', 'Triangles'] as const)[arity - 1];
    const before = [
      ...(transforms ? [step('transform', groupsFor(chunk.vertexCount))] : []),
      step('classify', groupsFor(clusterCount)),
      step('test', crossed),
    ];
    const after = [
      step('sum', groupsFor(blocks, 32)),
      step('scan', groupsFor(blocks, 32)),
      step(`copy${kind}`, [this.launch, Launch.whole * 4]),
      step(`emit${kind}`, crossed),
    ];
    const jobs: Groups = [resources.jobLaunch, 0];
    this.#general = [...before, ...(arity > 1 ? [step('clip', jobs)] : []), ...after];
    this.#plain = arity === 3 ? [...before, step('clipPlain', jobs), ...after] : this.#general;
  }

  stepsFor({ keepOutside, planes }: View): Step[] {
    return keepOutside || planes.length > PLAIN_PLANES ? this.#general : this.#plain;
  }

  /** Records what must come before the steps. */
  prepare(encoder: GPUCommandEncoder): void {
    encoder.clearBuffer(this.launch);
    if (this.context.mesh.updater.version) {
      const { source } = this.plan.chunk;
      encoder.copyBufferToBuffer(source, 0, this.source, 0, source.size);
    }
  }

  draw(pass: GPURenderPassEncoder): void {
    pass.setVertexBuffer(0, this.vertices);
    pass.setIndexBuffer(this.indices, 'uint32');
    pass.drawIndexedIndirect(this.launch, Launch.draw * 4);
  }

  #shape(): Uint32Array {
    const { mesh, format } = this.context;
    const { chunk, firstCluster, clusterCount } = this.plan;
    const { fields, stride } = mesh.format;
    const positionSize = fields[0].size;
    const flatMask = [0, 0];
    for (const { offset, size, flat } of fields) {
      for (let i = offset - positionSize, end = i + size; flat && i < end; i++) flatMask[i >> 5] |= 1 << (i & 31);
    }
    const words = pack(Shape, {
      arity: format.arity,
      positionSize,
      stride,
      outStride: format.outStride,
      vertexCount: chunk.vertexCount,
      firstFresh: this.firstFresh,
      firstCluster,
      clusterCount,
      firstPrimitive: chunk.plan.firstPrimitive,
      sections: Number(format.sections),
      flatMask,
    });
    floatsOf(words).set(mesh.extent.wRange, Shape.wRange);
    return words;
  }
}
