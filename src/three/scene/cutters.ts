import { cached } from '../../base/cached.js';
import { Cutter, type Placed } from '../cuts/cutter.js';
import type { Region } from '../cuts/region.js';
import type { Driver } from '../renderer/driver.js';
import type { Library } from '../shapes/library.js';
import type { Pool } from '../shapes/pool.js';
import type { Shape } from '../shapes/shape.js';
import type { Member } from './member.js';

const sameItems = <Item>(a: readonly Item[], b: readonly Item[]): boolean =>
  a.length === b.length && a.every((item, i) => item === b[i]);

/** Divides the instances of a model's members among as few cutters as can take them. */
export class Cutters {
  #cutters = new Set<Cutter>();
  #shapes = new Set<Shape>();
  /** Members whose matrices suit no shared assembly: they flatten, or project. */
  readonly #misfits = new WeakSet<Member>();
  /** The library's version when the instances were divided. Undefined if they have changed since. */
  #dividedAt?: number;

  constructor(
    readonly driver: Driver,
    readonly library: Library,
    readonly members: ReadonlyMap<unknown, Member>,
  ) {}

  get areStale(): boolean {
    return this.#dividedAt === undefined;
  }

  /** To be called when members, or their instances, have changed. */
  invalidate(): void {
    this.#dividedAt = undefined;
  }

  /** Puts the shapes on the GPU, which is the slow part. A member gets the `cutFailure` of any of its shapes. */
  load(): void {
    const members = [...this.members.values()];
    if (this.areStale)
      this.#shapes = new Set(members.flatMap(({ placings }) => placings.flatMap(({ shapes }) => shapes)));
    for (const shape of this.#shapes) this.library.refresh(shape);
    if (this.#dividedAt !== this.library.version) this.#divide(members);
    const hasFailures = [...this.#shapes].some(({ failure }) => failure);
    for (const member of members) {
      const shapes = hasFailures ? member.placings.flatMap(({ shapes }) => shapes) : undefined;
      member.cutFailure = shapes?.find(({ failure }) => failure)?.failure;
    }
  }

  /** Records the cuts of a frame. */
  encode(region: Region): void {
    this.load();
    for (const cutter of this.#cutters) {
      try {
        cutter.encode(this.driver.queue, region, ({ owner }, error) => this.#setApart(owner as Member, error));
      } catch (error) {
        for (const { owner } of cutter.instances) (owner as Member).cutFailure = error as Error;
      }
    }
    if (this.areStale) this.encode(region);
  }

  /** The next `load` makes all anew. Draws that are recorded already stay right. */
  clear(): void {
    this.#retire(this.#cutters);
    this.#cutters = new Set();
    this.invalidate();
  }

  /** In an assembly of its own, an object's matrix is the cut's `model`, which may be anything. */
  #setApart(member: Member, error: Error): void {
    member.cutFailure = error;
    if (!this.#misfits.has(member)) this.invalidate();
    this.#misfits.add(member);
  }

  /** Cutters whose instances are still the same are kept. */
  #divide(members: Member[]): void {
    // Filling a pool can dissolve another, so all are filled first.
    for (const shape of this.#shapes) this.library.poolOf(shape);
    const lists = new Map<Pool, Map<string, { capped: boolean; instances: Placed[] }>>();
    for (const member of members) {
      const apart = member.hasManyCopies || this.#misfits.has(member) ? member.object.id : 'shared';
      for (const placing of member.placings) {
        const capped = placing === member.solid;
        const key = `${apart} ${capped}`;
        for (const instance of placing.instances) {
          const pool = this.library.poolOf(instance.shape);
          if (pool)
            cached(
              cached(lists, pool, () => new Map()),
              key,
              () => ({ capped, instances: [] as Placed[] }),
            ).instances.push(instance);
          else instance.cutter = undefined;
        }
      }
    }

    const previous = this.#cutters;
    this.#cutters = new Set();
    for (const [pool, ofPool] of lists) {
      for (const { capped, instances } of ofPool.values()) {
        const { cutter: old } = instances[0];
        const fits = old?.pool === pool && old.capped === capped && sameItems(old.instances, instances);
        const cutter = fits && previous.delete(old) ? old : new Cutter(pool, instances, capped);
        instances.forEach((instance, index) => Object.assign(instance, { cutter, index }));
        this.#cutters.add(cutter);
      }
    }
    this.#retire(previous);
    this.#dividedAt = this.library.version;
  }

  #retire(cutters: Set<Cutter>): void {
    for (const cutter of cutters) {
      this.driver.queue.retire(() => {
        cutter.destroy();
        this.driver.standIns.release(cutter.space);
      });
    }
  }
}
