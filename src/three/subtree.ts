import type { Intersection, Material, Object3D, Plane, Raycaster } from 'three/webgpu';
import { solidOf } from './bodies.js';
import type { Host } from './host.js';
import { Member } from './member.js';
import { capHits, surfaceHits } from './raycast.js';
import { Region, type Settings } from './region.js';
import { formOf, groupsOf } from './spans.js';
import { checkSupported, describe, isDrawable, naming } from './support.js';
import type { Clipping } from './types.js';
import { wrap } from './wrap.js';

/** The objects that are in some clipping. */
const taken = new WeakSet<Object3D>();

/** Follows the objects in a subtree as they come and go. */
export class SubtreeClipping implements Clipping {
  planes: Plane[];
  clipIntersection: boolean;
  caps: boolean | Material;
  readonly #host: Host;
  /** For each object in the subtree, what leaves it as it was. */
  readonly #undo = new Map<Object3D, (() => void)[]>();
  #disposed = false;

  constructor(host: Host, root: Object3D, { planes, clipIntersection, caps }: Settings) {
    this.planes = planes;
    this.clipIntersection = clipIntersection;
    this.caps = caps;
    this.#host = host;
    host.retain();
    try {
      this.#onAdded({ child: root });
      this.#prepare(root);
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  dispose(): void {
    if (this.#disposed) return;
    this.#disposed = true;
    for (const object of this.#undo.keys()) this.#leave(object);
    this.#host.release();
  }

  readonly #onAdded = ({ child }: { child: Object3D }): void => {
    child.traverse((object) => {
      if (taken.has(object)) throw new Error(`clip: ${describe(object)} is in another clipping already`);
    });
    child.traverse((object) => this.#enter(object));
  };

  readonly #onRemoved = ({ child }: { child: Object3D }): void => child.traverse((object) => this.#leave(object));

  #enter(object: Object3D): void {
    taken.add(object);
    object.addEventListener('childadded', this.#onAdded);
    object.addEventListener('childremoved', this.#onRemoved);
    const undo = [
      () => void taken.delete(object),
      () => object.removeEventListener('childadded', this.#onAdded),
      () => object.removeEventListener('childremoved', this.#onRemoved),
    ];
    this.#undo.set(object, undo);
    if (!isDrawable(object)) return;

    const member = new Member(this.#host.workshop, object, this);
    undo.push(
      this.#host.add(member),
      wrap(object as Object3D, 'raycast', (stock, raycaster, hits) => {
        for (const hit of this.#raycast(member, raycaster, stock)) hits.push(hit);
      }),
    );
  }

  #leave(object: Object3D): void {
    for (const undo of this.#undo.get(object) ?? []) undo();
    this.#undo.delete(object);
  }

  /** Does the slow work now, and not in the frame in which a plane first meets an object. */
  #prepare(root: Object3D): void {
    const { members, bodies } = this.#host;
    root.updateWorldMatrix(true, true);
    root.traverse((object) => {
      const member = members.get(object);
      if (!member) return;
      naming(object, () => {
        checkSupported(member.object);
        for (const [group, material] of groupsOf(member.object)) member.surface(group, formOf(member.object, material));
        bodies.of(member);
      });
    });
  }

  #raycast(member: Member, raycaster: Raycaster, stock: Object3D['raycast']): Intersection[] {
    const region = new Region(this);
    const caps = naming(member.object, () => {
      checkSupported(member.object);
      const body = this.#host.bodies.of(member);
      return body?.[0] === member ? capHits(raycaster, solidOf(body), region) : [];
    });
    return [...surfaceHits(raycaster, region, stock), ...caps];
  }
}
