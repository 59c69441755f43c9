import { checkNumbers } from './base/check.js';
import { Cutter, formatOfCut } from './clip/cutter.js';
import { Launch } from './clip/layout.js';
import type { ClipMesh } from './mesh/mesh.js';
import {
  contourSlices,
  geometrySlices,
  knownVertices,
  type Selector,
  type Slice,
  withSnapshot,
} from './query/snapshot.js';
import type { CutOptions, Geometry } from './clip/types.js';
import type { CapBuffers } from './caps/cap-buffers.js';
import type { SectionStage } from './caps/stage.js';
import type { CappedGeometry, Hit, Section } from './section/types.js';
import type { Cut, Mesh } from './types.js';

/**
 * The public cut: the clipper's, with the queries on its result. Each query copies what it needs at the call, and only
 * then loads its code, so those who never ask do not download it.
 */
export class MeshCut extends Cutter<CapBuffers> implements Cut {
  /** Null for lines and points that were asked for sections: they have none. */
  readonly #stage?: SectionStage | null;

  constructor(
    readonly mesh: ClipMesh & Mesh & { readonly stage: SectionStage },
    options: CutOptions,
  ) {
    const format = formatOfCut(mesh, options);
    const stage = format.sections ? mesh.stage : undefined;
    super(mesh, format, stage);
    this.#stage = stage ?? (options.sections ? null : undefined);
  }

  read(options: { caps: true }): Promise<CappedGeometry>;
  read(options?: { caps?: boolean }): Promise<Geometry>;
  async read({ caps = false } = {}): Promise<Geometry> {
    const stage = caps && this.#stageFor('read with caps');
    if (stage) return stage.readCapped(this);
    const known = knownVertices(this);
    const select: Selector = ({ drawn }, needs) => drawn.flatMap((piece, i) => geometrySlices(piece, needs[i], known));
    return withSnapshot(this, 'read', select, async (snapshot) =>
      (await import('./query/geometry.js')).drawnGeometry(this, snapshot, known, caps),
    );
  }

  async count(): Promise<number> {
    const select: Selector = ({ drawn }) => drawn.map(({ launch }) => [launch, Launch.draw, 1]);
    return withSnapshot(this, 'count', select, ({ encoded, wordsOf }) => {
      const indexCount = encoded.output.drawn.reduce((sum, { launch }) => sum + wordsOf(launch)[0], 0);
      return indexCount / this.mesh.format.arity;
    });
  }

  async sections(): Promise<Section[]> {
    return this.#stageFor('sections')?.sections(this) ?? [];
  }

  async pick(origin: ArrayLike<number>, direction: ArrayLike<number>): Promise<Hit | null> {
    checkNumbers('pick: origin', origin, 3);
    checkNumbers('pick: direction', direction, 3);
    const ray = [Array.from(origin), Array.from(direction)];
    if (!ray[1].some(Boolean)) throw new RangeError('pick: direction is zero');
    const { updater, primitives } = this.mesh;
    const known = updater.meshVersion ? null : primitives.vertices;
    const select: Selector = (output, needs) => [
      ...contourSlices(output, needs),
      ...(known ? [] : output.drawn).map(({ source, plan }): Slice => [
        source,
        0,
        plan.chunk.vertexCount * primitives.stride,
      ]),
    ];
    return withSnapshot(this, 'pick', select, async (snapshot) =>
      (await import('./query/pick.js')).pickIn(ray, snapshot, known, this.#stage ?? undefined),
    );
  }

  #stageFor(operation: string): SectionStage | null {
    this.checkUsable(operation);
    if (this.#stage === undefined) throw new Error(`${operation}: the cut was made without sections: true`);
    return this.#stage;
  }
}
