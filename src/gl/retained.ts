import type { Cut, Mesh } from '../core/types.js';
import type { Field } from '../mesh/input.js';
import { ClipMesh } from '../mesh/mesh.js';
import type { MeshOptions } from '../mesh/types.js';
import type { ColorSource } from '../render/types.js';

export type RetainedMesh = Mesh & ClipMesh;

/** A cut that was not drawn in this many frames is freed. */
const IDLE_FRAMES = 120;

interface Entry {
  readonly cut: Cut;
  /** Whether `cut` is of a flat-shaded copy, and so which version of the mesh that shows. */
  readonly copiedVersion?: number;
  lastFrame: number;
}

const colorFieldOf = (mesh: ClipMesh): Field | undefined => mesh.format.fields.find(({ name }) => name === 'color');

export function checkMesh(mesh: Mesh, device: GPUDevice): asserts mesh is RetainedMesh {
  if (!(mesh instanceof ClipMesh)) throw new TypeError('drawMesh: mesh was not made by createMesh');
  if (mesh.gpu.device !== device) throw new TypeError("drawMesh: mesh is on another device than the context's");
  mesh.checkUsable('drawMesh');
  const { size = 4, type = 'float32' } = colorFieldOf(mesh) ?? {};
  if (type !== 'float32')
    throw new TypeError("drawMesh: the mesh's attribute color has integers that are not normalized");
  if (size < 3) throw new TypeError(`drawMesh: the mesh's attribute color has size ${size}, not 3 or 4`);
}

const canCopy = (mesh: ClipMesh, color: Field): boolean => !mesh.positionsUnknown && !mesh.onGpuOnly.has(color);

/** A compatibility device may take a flat value from any vertex of a primitive. */
const takesFirstVertex = ({ gpu }: ClipMesh): boolean => gpu.device.features.has('core-features-and-limits');

/**
 * The mesh with the colour of each primitive's provoking vertex on all its corners, which clipping cannot lose. That is
 * the first for a flat attribute, and the last under FLAT.
 */
function flatCopy(mesh: RetainedMesh, color: Field): MeshOptions {
  if (!canCopy(mesh, color)) {
    throw new Error('drawMesh: under FLAT, a mesh that is updated from a GPU buffer needs a color with flat: true');
  }
  const { offset, size } = color;
  const { vertices, stride, indices, arity } = mesh.primitives;
  const positions = new Float32Array(indices.length * 3);
  const data = new Float32Array(indices.length * size);
  indices.forEach((vertex, i) => {
    const provoking = indices[i - (i % arity) + (color.flat ? 0 : arity - 1)];
    for (let k = 0; k < 3; k++) positions[i * 3 + k] = vertices[vertex * stride + k];
    for (let k = 0; k < size; k++) data[i * size + k] = vertices[provoking * stride + offset + k];
  });
  return { topology: mesh.topology, positions, attributes: { color: { data, size } } };
}

/** Frees the cut, and its mesh if that is a copy. */
const free = ({ cut, copiedVersion }: Entry): void => (copiedVersion === undefined ? cut : cut.mesh).destroy();

/** The cuts that `drawMesh` keeps from frame to frame. */
export class RetainedCuts {
  readonly #asGiven = new Map<RetainedMesh, Entry>();
  readonly #flattened = new Map<RetainedMesh, Entry>();
  #frame = 0;

  /** What to draw for `mesh`, under flat or smooth shading and the current colour `rgba`. */
  get(mesh: RetainedMesh, flat: boolean, rgba: readonly number[]): [Cut, ColorSource] {
    const field = colorFieldOf(mesh);
    if (!field) return [this.#cutOf(mesh), { rgba }];
    const needsCopy = field.flat ? !takesFirstVertex(mesh) && canCopy(mesh, field) : flat;
    if (needsCopy) return [this.#flatCutOf(mesh, field), { location: 1, flat: false }];
    return [this.#cutOf(mesh), { location: mesh.format.fields.indexOf(field), flat: field.flat }];
  }

  endFrame(): void {
    this.#frame++;
    this.#freeWhere((mesh, { lastFrame }) => mesh.allocation.destroyed || this.#frame - lastFrame > IDLE_FRAMES);
  }

  destroy(): void {
    this.#freeWhere(() => true);
  }

  #cutOf(mesh: RetainedMesh): Cut {
    const cut = this.#asGiven.get(mesh)?.cut ?? mesh.clipper.createCut(mesh, { space: 'clip' });
    this.#asGiven.set(mesh, { cut, lastFrame: this.#frame });
    return cut;
  }

  #flatCutOf(mesh: RetainedMesh, color: Field): Cut {
    const { clipper, version } = mesh;
    const kept = this.#flattened.get(mesh);
    const isCurrent = kept?.copiedVersion === version;
    const cut = isCurrent ? kept.cut : clipper.createCut(clipper.createMesh(flatCopy(mesh, color)), { space: 'clip' });
    if (kept && !isCurrent) free(kept);
    this.#flattened.set(mesh, { cut, copiedVersion: version, lastFrame: this.#frame });
    return cut;
  }

  #freeWhere(isDone: (mesh: RetainedMesh, entry: Entry) => boolean): void {
    for (const entries of [this.#asGiven, this.#flattened]) {
      for (const [mesh, entry] of entries) {
        if (!isDone(mesh, entry)) continue;
        free(entry);
        entries.delete(mesh);
      }
    }
  }
}
