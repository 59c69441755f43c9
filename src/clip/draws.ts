// Lists the draws of an encode, and issues them.
import { DrawnInstance } from '../../wgsl/assembly/write_instances.wgsl?layout';
import { IndexedDraw } from '../../wgsl/lib/dispatch.wgsl?layout';
import { checkIndex } from '../assembly/instance.js';
import { cached } from '../base/cached.js';
import { spellingCheck } from '../base/spelling.js';
import type { Chunk } from '../mesh/chunk.js';
import { forEachPart } from '../plan/batches.js';
import type { CrossedInstance, Selection } from '../plan/selection.js';
import { type InstanceBuffers, wholeDrawsOf } from './instance-buffers.js';
import type { PlannedBatch } from './output.js';
import type { DrawOptions, IndirectDraw } from './types.js';

const spellDraw = spellingCheck<DrawOptions>({ parts: true });

export const DRAW_BYTES = IndexedDraw.words * 4;

/** The draw of one part: of a mesh, of whole instances, or of one crossed instance. */
export interface PartDraw extends IndirectDraw {
  readonly part: number;
  readonly crossed?: CrossedInstance;
}

/** What an encode of an assembly draws with. */
export interface Instancing {
  readonly buffers: InstanceBuffers;
  readonly selection: Selection;
}

const sameDraw = (a: IndirectDraw, b: IndirectDraw): boolean =>
  a.part === b.part &&
  a.indexBuffer === b.indexBuffer &&
  a.indirectBuffer === b.indirectBuffer &&
  a.indirectOffset === b.indirectOffset &&
  a.vertexBuffers.every(
    ({ buffer, offset }, i) => buffer === b.vertexBuffers[i].buffer && offset === b.vertexBuffers[i].offset,
  );

/** The draws of one encode. Each list is made when it is first asked for. */
export class DrawList {
  #ofParts?: PartDraw[];
  #byPart?: Map<number, PartDraw[]>;

  constructor(
    readonly batches: readonly PlannedBatch[],
    readonly partCount: number,
    readonly instancing?: Instancing,
  ) {}

  /** For an assembly: its whole instances, and then its crossed ones. */
  get ofParts(): readonly PartDraw[] {
    return (this.#ofParts ??= [...this.#wholeInstances(), ...this.#cutParts()]);
  }

  /** `operation` names the call in errors. */
  select(operation: string, options: DrawOptions = {}): readonly IndirectDraw[] {
    spellDraw(operation, options);
    const { parts } = options;
    if (parts === undefined) return this.instancing ? this.ofParts : this.#wholeBatches();
    if (typeof parts?.[Symbol.iterator] !== 'function') throw new TypeError(`${operation}: parts must be an array`);
    const wanted = [...parts];
    wanted.forEach((part, i) => checkIndex(`${operation}: parts[${i}]`, part, this.partCount, 'parts'));
    if (!this.#byPart) {
      this.#byPart = new Map();
      for (const draw of this.ofParts) cached(this.#byPart, draw.part, (): PartDraw[] => []).push(draw);
    }
    return [...new Set(wanted)].flatMap((part) => this.#byPart!.get(part) ?? []);
  }

  /** Whether `select` gives the same for any options. */
  equals(other: DrawList): boolean {
    const [a, b] = [this, other].map((list) => list.select('draws'));
    const [ends, otherEnds] = [this, other].map(({ batches }) =>
      batches.flatMap(({ ranges }) => ranges.map(({ end }) => end)),
    );
    return a.length === b.length && a.every((draw, i) => sameDraw(draw, b[i])) && ends.join() === otherEnds.join();
  }

  #wholeBatches(): IndirectDraw[] {
    return this.batches.map(({ batch: { buffers } }) => ({
      vertexBuffers: [{ buffer: buffers.drawnVertices, offset: 0 }],
      indexBuffer: buffers.output,
      indirectBuffer: buffers.draws,
      indirectOffset: 0,
    }));
  }

  /** `firstInstance` needs an optional feature in an indirect draw, so an offset into the buffer stands in for it. */
  #vertexBuffers(vertices: GPUBuffer, firstDrawn: number): IndirectDraw['vertexBuffers'] {
    const own = { buffer: vertices, offset: 0 };
    if (!this.instancing) return [own];
    return [own, { buffer: this.instancing.buffers.drawnInstances, offset: firstDrawn * DrawnInstance.words * 4 }];
  }

  #wholeInstances(): PartDraw[] {
    if (!this.instancing) return [];
    const { buffers, selection } = this.instancing;
    // Every batch of a chunk has its vertices.
    const vertices = new Map<Chunk, GPUBuffer>(
      this.batches.map(({ chunk, batch }) => [chunk, batch.buffers.drawnVertices]),
    );
    return wholeDrawsOf(buffers.assembly, selection).map(({ instances, clusters: { part, chunk }, firstDrawn }, i) => ({
      part,
      vertexBuffers: this.#vertexBuffers(vertices.get(chunk)!, firstDrawn),
      indexBuffer: instances.mirrored ? buffers.assembly.mirroredIndicesOf(chunk) : chunk.buffers.indices,
      indirectBuffer: buffers.wholeDraws,
      indirectOffset: i * DRAW_BYTES,
    }));
  }

  #cutParts(): PartDraw[] {
    const { whole = [], crossed = [] } = this.instancing?.selection ?? {};
    const wholeCount = whole.reduce((sum, { count }) => sum + count, 0);
    const draws: PartDraw[] = [];
    for (const plan of this.batches) {
      const { buffers } = plan.batch;
      forEachPart(plan, (part, draw, { placement: { body = 0 } }) => {
        draws.push({
          part,
          crossed: crossed[body],
          vertexBuffers: this.#vertexBuffers(buffers.drawnVertices, wholeCount + body),
          indexBuffer: buffers.output,
          indirectBuffer: buffers.draws,
          indirectOffset: draw * DRAW_BYTES,
        });
      });
    }
    return draws;
  }
}

/** Binds only what differs from the draw before. */
export function issueDraws(pass: GPURenderPassEncoder | GPURenderBundleEncoder, draws: readonly IndirectDraw[]): void {
  let previous: IndirectDraw | undefined;
  for (const draw of draws) {
    draw.vertexBuffers.forEach(({ buffer, offset }, slot) => {
      const bound = previous?.vertexBuffers[slot];
      if (buffer !== bound?.buffer || offset !== bound.offset) pass.setVertexBuffer(slot, buffer, offset);
    });
    if (draw.indexBuffer !== previous?.indexBuffer) pass.setIndexBuffer(draw.indexBuffer, 'uint32');
    pass.drawIndexedIndirect(draw.indirectBuffer, draw.indirectOffset);
    previous = draw;
  }
}
