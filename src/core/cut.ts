import { checkNumbers } from '../base/check.js';
import type { CapBuffers } from '../caps/cap-buffers.js';
import type { SectionStage } from '../caps/stage.js';
import { Cutter } from '../clip/cutter.js';
import { formatOfCut } from '../plan/format.js';
import type { CutOptions } from '../plan/types.js';
import { count } from '../query/count.js';
import { pick } from '../query/pick/pick.js';
import { read, readCapped } from '../query/read.js';
import { sections } from '../query/sections.js';
import type { CappedGeometry, Hit, Section } from '../query/types.js';
import type { Geometry } from '../readback/types.js';
import type { ClipperAssembly } from './assembly.js';
import type { ClipperMesh } from './mesh.js';
import { spellRead } from './options.js';
import { capsWithin } from './recut.js';
import type { Cut } from './types.js';

/** The public cut: the cutter, with the queries on its result. */
export class MeshCut extends Cutter<CapBuffers> implements Cut {
  /** Null for lines and points that were asked for sections: they have none. */
  readonly #stage?: SectionStage | null;

  constructor(
    readonly mesh: ClipperMesh,
    options: CutOptions,
    override readonly assembly?: ClipperAssembly,
  ) {
    const format = formatOfCut(mesh.format, options, !!assembly);
    const stage = format.sections ? mesh.stage : undefined;
    super(mesh, format, mesh.pipelines.clip, stage, assembly);
    this.#stage = stage ?? (options.sections ? null : undefined);
  }

  read(options: { caps: true }): Promise<CappedGeometry>;
  read(options?: { caps?: boolean }): Promise<Geometry>;
  async read(options: { caps?: boolean } = {}): Promise<Geometry> {
    spellRead('read', options);
    if (!options.caps) return read(this);
    const stage = this.#stageFor('read with caps');
    return readCapped(this, stage?.reading, (view) =>
      capsWithin(this.mesh, this.assembly ?? this.mesh, view, this.setup.format),
    );
  }

  async count(): Promise<number> {
    return count(this);
  }

  async sections(): Promise<Section[]> {
    const stage = this.#stageFor('sections');
    return stage ? sections(this, stage.reading) : [];
  }

  async pick(origin: ArrayLike<number>, direction: ArrayLike<number>): Promise<Hit | null> {
    checkNumbers('pick: origin', origin, 3);
    checkNumbers('pick: direction', direction, 3);
    if (!Array.from(direction).some(Boolean)) throw new RangeError('pick: direction is zero');
    return pick(this, origin, direction, this.#stage ?? undefined);
  }

  #stageFor(operation: string): SectionStage | null {
    this.checkUsable(operation);
    if (this.#stage === undefined) throw new Error(`${operation}: the cut was made without sections: true`);
    return this.#stage;
  }
}
