// `createMeshAsync`: the tasks of `createMesh` and of a first cut, in slices.
import { finishInSlices } from '../base/slices.js';
import { stage, type Task } from '../base/task.js';
import { Allocation, type Gpu } from '../gpu/allocation.js';
import { type LoadedMesh, loading, requestOf } from '../mesh/load.js';
import type { MeshInput } from '../mesh/types.js';
import type { ClipperMesh } from './mesh.js';
import type { PrepareOptions } from './types.js';

/** What preparing asks of the clipper. */
export interface MeshOwner {
  readonly gpu: Gpu;
  checkUsable(): void;
  adopt(loaded: LoadedMesh): ClipperMesh;
}

/** Returns what throws once one of the arrays has been transferred or resized. */
function watchLengths(arrays: readonly (ArrayLike<number> | undefined)[]): () => void {
  const lengths = arrays.map((array) => array?.length);
  return () => {
    if (arrays.every((array, i) => array?.length === lengths[i])) return;
    throw new TypeError('createMeshAsync: an array was transferred or resized before the mesh was ready');
  };
}

export async function prepareMesh(owner: MeshOwner, input: MeshInput, options: PrepareOptions): Promise<ClipperMesh> {
  const { sections, signal, onProgress } = options;
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw new TypeError('createMeshAsync: onProgress must be a function');
  }
  if (signal && !signal.throwIfAborted) throw new TypeError('createMeshAsync: signal must be an AbortSignal');
  const request = { ...requestOf(input, owner.gpu), mayChange: true };
  const checkLengths = watchLengths([request.indices, ...request.columns.map(({ data }) => data)]);
  const check = (): void => {
    signal?.throwIfAborted();
    owner.checkUsable();
    checkLengths();
  };
  let reported = 0;
  const report = (progress: number): void => {
    check();
    // Rounding may set a stage's start a hair before the end of the last.
    onProgress?.((reported = Math.min(Math.max(reported, progress), 1)));
    check();
  };

  const allocation = new Allocation(owner.gpu.device, 'createMesh');
  let mesh: ClipperMesh | undefined;
  function* preparing(): Task<ClipperMesh> {
    const readsSolid = sections && request.format.arity === 3;
    const loaded = readsSolid ? 0.3 : 0.95;
    mesh = owner.adopt(yield* stage(0, loaded, loading(request, owner.gpu, allocation)));
    if (readsSolid) yield* stage(loaded, 0.95, mesh.makingStage());
    yield* stage(0.95, 1, mesh.uploadingVertices());
    return mesh;
  }

  try {
    report(0);
    const ready = await finishInSlices(preparing(), report);
    // A lack of GPU memory is known only now.
    await allocation.settled;
    if (allocation.failure) throw allocation.failure;
    report(1);
    return ready;
  } catch (error) {
    (mesh ?? allocation).destroy();
    throw error;
  }
}
