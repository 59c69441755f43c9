import type { Object3D, Plane } from 'three/webgpu';
import type { Settings } from './cuts/region.js';
import type { Host } from './host.js';
import { describe, isDrawable } from './renderer/calls.js';
import { wrap } from './renderer/wrap.js';
import { Model } from './scene/model.js';
import { raycast } from './scene/raycast.js';
import { BadGeometry } from './shapes/ranges.js';
import type { Clipping, Fallback } from './types.js';

/** The objects that are in some clipping, each with the root of that. */
const taken = new WeakMap<Object3D, Object3D>();

/** What is below the root of a clipping leaves it on being moved. The root stays in it. */
function checkMovable(child: Object3D): void {
  child?.traverse?.((object) => {
    if (taken.get(object) === object) throw new Error(`clip: ${describe(object)} is in another clipping already`);
  });
}

/** Follows the objects in a subtree as they come and go. */
export class SubtreeClipping implements Clipping {
  planes: Plane[];
  clipIntersection: boolean;
  caps: Settings['caps'];
  readonly #host: Host;
  readonly #model: Model;
  readonly #signal?: AbortSignal;
  /** For each object in the subtree, what leaves it as it was. */
  readonly #undo = new Map<Object3D, (() => void)[]>();
  #disposed = false;

  constructor(host: Host, root: Object3D, { planes, clipIntersection, caps }: Settings, signal?: AbortSignal) {
    root.traverse((object) => {
      if (taken.has(object)) throw new Error(`clip: ${describe(object)} is in another clipping already`);
    });
    this.planes = planes;
    this.clipIntersection = clipIntersection;
    this.caps = caps;
    this.#host = host;
    this.#model = new Model(host.driver, host.library, root, this);
    this.#signal = signal;
    signal?.addEventListener('abort', this.#onAbort);
    host.retain();
    try {
      this.#onAdded({ child: root });
      this.#prepare();
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  get fallbacks(): Fallback[] {
    if (this.#disposed) return [];
    this.#model.survey();
    return [...this.#model.members.values()].flatMap(({ object, reason = this.#host.driver.trouble }) =>
      reason ? { object, reason } : [],
    );
  }

  dispose(): void {
    if (this.#disposed) return;
    this.#disposed = true;
    this.#signal?.removeEventListener('abort', this.#onAbort);
    for (const object of this.#undo.keys()) this.#leave(object);
    this.#host.release();
  }

  readonly #onAbort = (): void => this.dispose();

  readonly #onAdded = ({ child }: { child: Object3D }): void =>
    child.traverse((object) => taken.has(object) || this.#enter(object));

  readonly #onRemoved = ({ child }: { child: Object3D }): void => child.traverse((object) => this.#leave(object));

  #enter(object: Object3D): void {
    taken.set(object, this.#model.root);
    object.addEventListener('childadded', this.#onAdded);
    object.addEventListener('childremoved', this.#onRemoved);
    const undo = [
      () => void taken.delete(object),
      () => object.removeEventListener('childadded', this.#onAdded),
      () => object.removeEventListener('childremoved', this.#onRemoved),
      // By the time of the event the child has moved, which is too late to refuse it.
      wrap(object, 'add', (add, ...children) => (children.forEach(checkMovable), add(...children))),
      wrap(object, 'attach', (attach, child) => (checkMovable(child), attach(child))),
    ];
    this.#undo.set(object, undo);
    if (!isDrawable(object)) return;

    const model = this.#model;
    const member = model.add(object);
    this.#host.models.set(object, model);
    undo.push(
      () => void this.#host.models.delete(object),
      () => model.remove(member),
      wrap(object as Object3D, 'raycast', (stock, raycaster, hits) => raycast(model, member, stock, raycaster, hits)),
    );
  }

  #leave(object: Object3D): void {
    for (const undo of this.#undo.get(object) ?? []) undo();
    this.#undo.delete(object);
  }

  /** Does the slow work now, and not in the frame in which a plane first meets an object. */
  #prepare(): void {
    const model = this.#model;
    model.root.updateWorldMatrix(true, true);
    const error = model.survey();
    if (error) throw error;
    model.cutters.load();
    for (const { object, failure: cause } of model.members.values()) {
      if (cause instanceof BadGeometry)
        throw new Error(`clip: ${describe(object)} cannot be clipped: ${cause.message}`, { cause });
    }
  }
}
