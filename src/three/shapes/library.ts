import { cached } from '../../base/cached.js';
import type { Clipper } from '../../core/types.js';
import type { Kernel } from '../../gpu/kernel.js';
import type { Queue } from '../renderer/queue.js';
import type { Values } from './attributes.js';
import { Pool } from './pool.js';
import { Poser } from './poser.js';
import { keyOf, type Recipe, Shape } from './shape.js';

/** A shape with more indices than this is work enough for its own dispatches. */
const LARGE_SHAPE = 2 ** 18;
/** A pool takes no more shapes once it has this many indices, so that making it anew is never a long wait. */
const FULL_POOL = 2 ** 21;

interface Entry {
  readonly key: string;
  /** Shapes of one kind can share a pool. */
  readonly kind: string;
  users: number;
  /** Whether it needs a pool of its own. That is so once its vertices have changed, as they may do again. */
  alone: boolean;
  pool?: Pool;
}

/** The shapes that the clippings of one renderer use, and the pools that hold them on the GPU. */
export class Library {
  /** Counts the times that a shape has lost its pool, or may have one again. */
  version = 0;
  readonly #shapes = new Map<string, Shape>();
  readonly #entries = new Map<Shape, Entry>();
  /** They wait until a pool is asked for, so that all that come together get the same. */
  readonly #waiting = new Set<Shape>();
  /** The pools that may be merged, with their kinds. */
  readonly #shared = new Map<Pool, string>();

  constructor(
    readonly clipper: Clipper,
    readonly poseKernel: Kernel,
    readonly queue: Queue,
  ) {}

  /** Each cut copies the vertices of its whole pool, so a new shape shares one only with those of its `company`. */
  acquire(recipe: Recipe, company: number): Shape {
    const key = keyOf(recipe);
    const shape = cached(this.#shapes, key, () => {
      const made = new Shape(recipe);
      const kind = [company, recipe.form, recipe.reorder, made.layout.key].join();
      this.#entries.set(made, { key, kind, users: 0, alone: made.isPosed || made.indices.length > LARGE_SHAPE });
      if (made.vertexCount) this.#waiting.add(made);
      return made;
    });
    this.#entries.get(shape)!.users++;
    return shape;
  }

  release(shape: Shape): void {
    const entry = this.#entries.get(shape)!;
    if (--entry.users) return;
    this.#leavePool(shape);
    this.#waiting.delete(shape);
    this.#entries.delete(shape);
    this.#shapes.delete(entry.key);
  }

  /** Undefined for a shape that is empty, or has a failure. */
  poolOf(shape: Shape): Pool | undefined {
    if (this.#waiting.has(shape)) this.#fillPools();
    return this.#entries.get(shape)!.pool;
  }

  /** Follows the changes of a shape's attributes and pose. */
  refresh(shape: Shape): void {
    const entry = this.#entries.get(shape)!;
    const changed = shape.takeChanges();
    try {
      if (changed.length && entry.alone && entry.pool && !shape.isPosed) {
        this.queue.submit();
        entry.pool.update(shape, changed);
      } else if (changed.length) {
        entry.alone = true;
        shape.failure = undefined;
        this.#leavePool(shape);
        this.#waiting.add(shape);
        this.version++;
      }
    } catch (error) {
      shape.failure = error as Error;
      this.#leavePool(shape);
    }
  }

  #leavePool(shape: Shape): void {
    const entry = this.#entries.get(shape)!;
    const { pool } = entry;
    if (!pool) return;
    entry.pool = undefined;
    pool.parts.delete(shape);
    pool.usedSize -= shape.indices.length;
    this.version++;
    if (pool.usedSize < pool.size / 2) for (const other of this.#dissolve(pool)) this.#waiting.add(other);
  }

  #dissolve(pool: Pool): Shape[] {
    for (const shape of pool.parts.keys()) this.#entries.get(shape)!.pool = undefined;
    this.#shared.delete(pool);
    this.queue.retire(() => pool.destroy());
    this.version++;
    return [...pool.parts.keys()];
  }

  #fillPools(): void {
    const byKind = new Map<string, Shape[]>();
    for (const shape of this.#waiting) {
      const { alone, kind } = this.#entries.get(shape)!;
      if (alone) this.#createPool([shape]);
      else cached(byKind, kind, (): Shape[] => []).push(shape);
    }
    this.#waiting.clear();
    for (const [kind, shapes] of byKind) {
      while (shapes.length) {
        const pool = this.#createPool(this.#takePoolful(kind, shapes));
        if (pool) this.#shared.set(pool, kind);
      }
    }
  }

  /** It takes in the pools that are no larger, so shapes that come one by one end in few pools, and move seldom. */
  #takePoolful(kind: string, shapes: Shape[]): Shape[] {
    let [count, size] = [0, 0];
    while (count < shapes.length && size < FULL_POOL) size += shapes[count++].indices.length;
    let taken = shapes.splice(0, count);
    for (const [pool, itsKind] of [...this.#shared].reverse()) {
      if (itsKind !== kind || pool.usedSize > size || size + pool.usedSize > FULL_POOL) continue;
      size += pool.usedSize;
      taken = taken.concat(this.#dissolve(pool));
    }
    return taken;
  }

  #createPool(shapes: Shape[]): Pool | undefined {
    const values = new Map<Shape, Values[]>();
    for (const shape of shapes) {
      try {
        values.set(
          shape,
          shape.layout.fields.map((field) => shape.read(field)),
        );
      } catch (error) {
        shape.failure = error as Error;
      }
    }
    if (!values.size) return undefined;
    let poser: Poser | undefined;
    try {
      poser = shapes[0].isPosed ? new Poser(this.poseKernel, shapes[0]) : undefined;
      const pool = new Pool(this.clipper, values, poser);
      for (const shape of values.keys()) this.#entries.get(shape)!.pool = pool;
      return pool;
    } catch (error) {
      poser?.allocation.destroy();
      for (const shape of values.keys()) shape.failure = error as Error;
    }
  }
}
