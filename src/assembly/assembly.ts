import { StoredInstance } from '../../wgsl/assembly/write_instances.wgsl?layout';
import { transformPoint } from '../base/affine.js';
import { HIGH } from '../base/boxes.js';
import { cached } from '../base/cached.js';
import { checkBytes } from '../base/check.js';
import { sequence } from '../base/primitives.js';
import { Allocation, Usage } from '../gpu/allocation.js';
import type { Chunk } from '../mesh/chunk.js';
import { type Extent, originOf } from '../mesh/extent.js';
import type { ClipMesh } from '../mesh/mesh.js';
import { orderByPlace } from '../mesh/order.js';
import { InstanceTree } from './instance-tree.js';
import { changed, checkIndex, type InstanceState, statesOf } from './instance.js';
import { MatrixTables } from './matrix-tables.js';
import { boxOfBody } from './shapes.js';
import type { Instance, InstanceChanges } from './types.js';

/** The matrix and the index. */
const INSTANCE_ATTRIBUTES = 5;

function check({ gpu, format }: ClipMesh, instances: readonly Instance[]): void {
  if (!Array.isArray(instances)) throw new TypeError('createAssembly: instances must be an array');
  const { bindingBytes, maxBytes, device } = gpu;
  const bytes = instances.length * StoredInstance.words * 4;
  checkBytes('createAssembly: instances', bytes, bindingBytes, 'one binding');
  checkBytes('createAssembly: instances', bytes, maxBytes, 'maxBytes');
  const [count, most] = [format.fields.length - 1, device.limits.maxVertexAttributes - INSTANCE_ATTRIBUTES - 1];
  if (count > most) {
    throw new RangeError(`createAssembly: mesh has ${count} attributes, but beside an instance's the limit is ${most}`);
  }
}

/** Sorted by body, so that those of one draw are consecutive, then by winding, and then by place. */
function sorted(instances: InstanceState[], boxOf: (body: number) => Float32Array): InstanceState[] {
  const vertices = new Float32Array(instances.length * 3);
  instances.forEach(({ body, matrix }, i) => {
    const box = boxOf(body);
    const centre = [0, 1, 2].map((k) => (box[k] + box[k + HIGH]) / 2 || 0);
    vertices.set(transformPoint(matrix, centre), i * 3);
  });
  // A body comes where its first instance does, so that bodies with few instances are sorted by place too.
  const lists = new Map<number, InstanceState[]>();
  for (const i of orderByPlace({ vertices, stride: 3, indices: sequence(instances.length), arity: 1 })) {
    const instance = instances[i];
    cached(lists, 2 * instance.body + Number(instance.mirrored), (): InstanceState[] => []).push(instance);
  }
  return [...lists.values()].flat();
}

/** Instances of a mesh's bodies, with a tree of boxes on the CPU and their matrices on the GPU. */
export class ClipAssembly {
  readonly instanceCount: number;
  readonly allocation: Allocation;
  readonly tables: MatrixTables;
  /** What is destroyed with the assembly. */
  readonly dependents = new Set<{ destroy(): void }>();
  /** For each place in the tree, where the instances of its body that follow it end. */
  readonly bodyEnds: Uint32Array;
  /** Counts updates. */
  version = 0;
  /** In the order of the tree. */
  #instances: InstanceState[];
  /** Whether an encode holds `#instances`, so that an update must copy it first. */
  #isShared = false;
  /** Each instance's place in the tree. */
  readonly #places: Uint32Array;
  readonly #tree: InstanceTree;
  /** The places that changed since the tree was fitted, and the mesh's box at that time. */
  readonly #changed = new Set<number>();
  #meshBox?: Extent['box'];
  readonly #bodyBoxes = new Map<number, Float32Array>();
  readonly #mirroredIndices = new Map<Chunk, GPUBuffer>();

  constructor(
    readonly mesh: ClipMesh,
    instances: readonly Instance[],
  ) {
    check(mesh, instances);
    const count = (this.instanceCount = instances.length);
    const states = (this.#instances = sorted(statesOf(instances, mesh.bodies), (body) => this.boxOf(body)));
    this.#places = new Uint32Array(count);
    this.bodyEnds = new Uint32Array(count);
    for (let place = count - 1; place >= 0; place--) {
      this.#places[states[place].index] = place;
      this.bodyEnds[place] = states[place + 1]?.body === states[place].body ? this.bodyEnds[place + 1] : place + 1;
    }
    this.#tree = new InstanceTree(count);
    this.#fit();
    this.allocation = new Allocation(mesh.gpu.device, 'createAssembly');
    this.tables = new MatrixTables(this.allocation, count, mesh.gpu.maxBytes);
    mesh.dependents.add(this);
  }

  get tree(): InstanceTree {
    this.#fit();
    return this.#tree;
  }

  get extent(): Extent {
    const { box } = this.tree;
    if (this.mesh.positionsUnknown) return { box: null, origin: [0, 0, 0], wRange: [1, 1] };
    return { box, origin: box[0] < Infinity ? originOf(box) : [0, 0, 0], wRange: [1, 1] };
  }

  /** The instances as they are now, in the order of the tree. Later updates leave the array alone. */
  snapshot(): readonly InstanceState[] {
    this.#isShared = true;
    return this.#instances;
  }

  /** In the mesh's space. */
  boxOf(body: number): Float32Array {
    return cached(this.#bodyBoxes, body, () => boxOfBody(this.mesh.chunks, body));
  }

  /** A chunk's indices with its triangles wound the other way, so that mirrored instances keep their front faces. */
  mirroredIndicesOf(chunk: Chunk): GPUBuffer {
    return cached(this.#mirroredIndices, chunk, () => {
      const indices = (chunk.plan.own ?? chunk.plan).indices.slice();
      for (let i = 0; i < indices.length; i += 3) [indices[i + 1], indices[i + 2]] = [indices[i + 2], indices[i + 1]];
      return this.allocation.upload('mirrored indices', Usage.INDEX, indices);
    });
  }

  checkUsable(operation: string): void {
    if (this.allocation.destroyed) throw new Error(`${operation}: the assembly was destroyed`);
    if (this.allocation.failure) throw this.allocation.failure;
  }

  update(index: number, changes: InstanceChanges): void {
    this.checkUsable('update');
    checkIndex('update: index', index, this.instanceCount, 'instances');
    if (typeof changes !== 'object' || !changes) throw new TypeError('update: changes must be an object');
    const place = this.#places[index];
    const old = this.#instances[place];
    const state = changed('update: ', old, changes);
    const hasMoved = state.matrix.some((value, i) => value !== old.matrix[i]);
    if (!hasMoved && state.visible === old.visible && state.clipped === old.clipped) return;

    if (this.#isShared) this.#instances = this.#instances.slice();
    this.#isShared = false;
    this.#instances[place] = state;
    this.#changed.add(place);
    if (hasMoved) this.tables.noteMove(place);
    this.version++;
  }

  destroy(): void {
    for (const dependent of this.dependents) dependent.destroy();
    this.allocation.destroy();
    this.mesh.dependents.delete(this);
  }

  #fit(): void {
    const { box } = this.mesh.extent;
    const hasMeshMoved = box !== this.#meshBox;
    if (!hasMeshMoved && !this.#changed.size) return;
    if (hasMeshMoved && this.#meshBox !== undefined) this.#bodyBoxes.clear();
    this.#tree.refit(hasMeshMoved ? this.#instances.keys() : this.#changed, this.#instances, (body) =>
      this.boxOf(body),
    );
    this.#changed.clear();
    this.#meshBox = box;
  }
}
