// Which copies of an InstancedMesh or a BatchedMesh a pass draws, in what order, and the vertex buffer that tells of them.
import { type BatchedMesh, type Camera, Frustum, Matrix4, Sphere, Vector3 } from 'three/webgpu';
import { cached } from '../../base/cached.js';
import { issueDraws } from '../../clip/draws.js';
import type { IndirectDraw } from '../../clip/types.js';
import { writeColor } from '../cuts/copies.js';
import { type Placed, remainsOf } from '../cuts/cutter.js';
import type { Owner } from '../cuts/instance.js';
import { type Call, ignoresOrder } from '../renderer/calls.js';
import type { Commands } from '../renderer/driver.js';
import type { Queue } from '../renderer/queue.js';
import { Layout } from '../renderer/stand-ins.js';
import { fieldOf, readRows, viewAs } from '../shapes/attributes.js';
import { isInstanced, type Shape } from '../shapes/shape.js';
import { COPY_FIELDS, CopyRow } from './instancing.js';

const isWhole = (instance: Placed): boolean => remainsOf(instance) === 'all';

export function layoutOfCopies({ object }: Owner): Layout {
  const own = Object.entries(object.geometry.attributes).filter(([, attribute]) => isInstanced(attribute));
  return new Layout([...COPY_FIELDS, ...own.map((entry) => fieldOf(...entry))]);
}

/** Culls the copies of a BatchedMesh and sorts them from back to front, where it asks for that. */
function arrangeBatch({ object, copies }: Owner, instances: Placed[], camera: Camera, blends: boolean): Placed[] {
  const batch = object as BatchedMesh;
  const toEye = new Matrix4().multiplyMatrices(camera.matrixWorldInverse, object.matrixWorld);
  const toClip = toEye.clone().premultiply(camera.projectionMatrix);
  const frustum = new Frustum().setFromProjectionMatrix(toClip, camera.coordinateSystem, camera.reversedDepth);
  const culls = batch.perObjectFrustumCulled && !('isArrayCamera' in camera);
  const sorts = batch.sortObjects && blends;
  const [spheres, sphere, matrix, centre] = [new Map<Shape, Sphere>(), new Sphere(), new Matrix4(), new Vector3()];
  const list: { instance: Placed; index: number; start: number; count: number; z: number }[] = [];
  const seen = instances.filter((instance) => {
    const { shape, copy } = instance;
    sphere.copy(cached(spheres, shape, () => shape.box.getBoundingSphere(new Sphere())));
    sphere.applyMatrix4(matrix.fromArray(copies!.matrices, 16 * copy));
    if (culls && !frustum.intersectsSphere(sphere)) return false;
    if (sorts) {
      const z = -centre.copy(sphere.center).applyMatrix4(toEye).z;
      list.push({ instance, index: copy, ...copies!.ranges![copies!.rangeOf(copy)], z });
    }
    return true;
  });
  if (!sorts) return seen;
  if (batch.customSort) batch.customSort(list, camera);
  else list.sort((a, b) => b.z - a.z);
  return list.map(({ instance }) => instance);
}

/** Whole copies of one shape come together, so that one draw takes them all. */
function byShape(instances: Placed[]): Placed[] {
  const groups = new Map<Shape | undefined, Placed[]>();
  for (const instance of instances) {
    cached(groups, isWhole(instance) ? instance.shape : undefined, (): Placed[] => []).push(instance);
  }
  return [...groups.values()].flat();
}

function rowsOf({ object, copies }: Owner, instances: Placed[], { fields, words }: Layout): Float32Array {
  const rows = new Float32Array(instances.length * words);
  const numbers = viewAs('uint32', rows);
  const { matrices } = copies!;
  instances.forEach(({ copy }, i) => {
    for (let k = 0; k < 16; k++) rows[i * words + CopyRow.matrix + k] = matrices[16 * copy + k];
    writeColor(copies, copy, rows, i * words + CopyRow.color);
    numbers[i * words + CopyRow.copy] = copy;
  });
  let offset = CopyRow.words;
  for (const { name, size, type } of fields.slice(COPY_FIELDS.length)) {
    const wanted = Uint32Array.from(instances, ({ copy }) => copy);
    readRows(object.geometry.attributes[name], wanted, size, viewAs(type, rows).subarray(offset), words);
    offset += size;
  }
  return rows;
}

/** Draws what remains of `instances`, which are the copies of one object that are not removed. */
export function drawingOfCopies(
  queue: Queue,
  { material, camera }: Call,
  instances: Placed[],
  layout: Layout,
): Commands {
  if (!instances.length) return () => {};
  const { owner } = instances[0];
  const blends = !ignoresOrder(material);
  const seen = owner.copies!.ranges ? arrangeBatch(owner, instances, camera, blends) : instances;
  const ordered = blends ? seen : byShape(seen);
  const [buffer, offset] = queue.upload(rowsOf(owner, ordered, layout));
  return (pass) => {
    let crossed: IndirectDraw[] = [];
    for (let first = 0, end = 1; first < ordered.length; first = end++) {
      const instance = ordered[first];
      const rows = { buffer, offset: offset + first * layout.words * 4 };
      if (!isWhole(instance)) {
        for (const draw of instance.cutter!.drawsOf(instance))
          crossed.push({ ...draw, vertexBuffers: [...draw.vertexBuffers, rows] });
        continue;
      }
      issueDraws(pass, crossed);
      crossed = [];
      while (ordered[end]?.shape === instance.shape && isWhole(ordered[end])) end++;
      pass.setVertexBuffer(1, rows.buffer, rows.offset);
      instance.cutter!.drawWhole(pass, instance.shape, end - first);
    }
    issueDraws(pass, crossed);
  };
}
