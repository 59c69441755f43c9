// three.js never holds a buffer of the clipper. It is given a stand-in with a placeholder geometry, for which it sets
// the pipeline and bind groups as for any object. Only the draw command that follows is replaced.
import {
  BufferGeometry,
  InstancedInterleavedBuffer,
  InterleavedBuffer,
  InterleavedBufferAttribute,
  type Object3D,
} from 'three/webgpu';
import { cached } from '../../base/cached.js';

export const ARRAYS = { float32: Float32Array, uint32: Uint32Array, sint32: Int32Array };

/** An attribute within an interleaved vertex. */
export interface Field {
  readonly name: string;
  readonly size: number;
  readonly type: keyof typeof ARRAYS;
}

export const floats = (name: string, size: number): Field => ({ name, size, type: 'float32' });

/** Fields that follow each other in a vertex buffer. */
export class Layout {
  readonly words: number;
  /** Equal for equal layouts. */
  readonly key: string;

  constructor(readonly fields: readonly Field[]) {
    this.words = fields.reduce((sum, { size }) => sum + size, 0);
    this.key = JSON.stringify(fields);
  }
}

/** The vertex buffers of a draw: one that steps by vertex, and maybe a second that steps by instance. */
export type Layouts = readonly [Layout, Layout?];

/** Which of a draw's vertex buffers a placeholder's buffer stands for. */
export const slotsOfPlaceholders = new WeakMap<object, number>();

/** One empty triangle, from which three.js learns the layouts. */
function createPlaceholder(layouts: Layouts): BufferGeometry {
  const name = 'webgpu-clip placeholder';
  const geometry = new BufferGeometry().setIndex([0, 0, 0]);
  geometry.index!.name = name;
  layouts.forEach((layout, slot) => {
    if (!layout) return;
    // three.js takes an attribute's type from its buffer, so each type has a buffer, and all are bound to the same.
    const buffers = new Map<Field['type'], InterleavedBuffer>();
    const Buffer = slot ? InstancedInterleavedBuffer : InterleavedBuffer;
    let offset = 0;
    for (const { name: attribute, size, type } of layout.fields) {
      const buffer = cached(buffers, type, () => new Buffer(new ARRAYS[type](layout.words), layout.words));
      slotsOfPlaceholders.set(Object.assign(buffer, { name }), slot);
      geometry.setAttribute(attribute, new InterleavedBufferAttribute(buffer, size, offset));
      offset += size;
    }
  });
  return geometry;
}

/** A stand-in is drawn once, as its vertices are, and only the object itself has callbacks and queries. */
const PLAIN = {
  isStandIn: true,
  isInstancedMesh: false,
  isBatchedMesh: false,
  isSkinnedMesh: false,
  skeleton: undefined,
  morphTargetInfluences: undefined,
  instanceColor: null,
  count: 1,
  occlusionTest: false,
  onBeforeRender(): void {},
  onAfterRender(): void {},
};

export type StandIn = Object3D & { readonly geometry: BufferGeometry };

/** Keeps stand-ins from frame to frame, since three.js drops the uniforms and pipelines of an object with it. */
export class StandIns {
  readonly #placeholders = new Map<string, BufferGeometry>();
  readonly #standIns = new Map<Object3D, Map<string, StandIn>>();

  /** An object that reads as `object` does, matrices included, but for its geometry. There is one for each `role`. */
  of(object: Object3D, role: string, layouts: Layouts): StandIn {
    const key = layouts[1] ? layouts[0].key + layouts[1].key : layouts[0].key;
    const geometry = cached(this.#placeholders, key, () => createPlaceholder(layouts));
    const standIns = cached(this.#standIns, object, () => new Map<string, StandIn>());
    const create = (): StandIn => Object.assign(Object.create(object), PLAIN, { geometry, _listeners: {} });
    return cached(standIns, `${role} ${geometry.id}`, create);
  }

  /** Lets three.js free what it keeps for the stand-ins of an object. */
  release(object: Object3D): void {
    for (const standIn of this.#standIns.get(object)?.values() ?? []) standIn.dispatchEvent({ type: 'dispose' });
    this.#standIns.delete(object);
  }

  dispose(): void {
    for (const object of this.#standIns.keys()) this.release(object);
    for (const placeholder of this.#placeholders.values()) placeholder.dispose();
    this.#placeholders.clear();
  }
}
