// The clipper cuts the vertices that a geometry holds. What moves or multiplies them afterwards would come out uncut.
import type { Mesh, Object3D } from 'three/webgpu';
import type { Drawable } from './calls.js';
import { groupsOf } from './spans.js';

const OBJECTS = {
  isSkinnedMesh: 'it is a SkinnedMesh',
  isInstancedMesh: 'it is an InstancedMesh',
  isBatchedMesh: 'it is a BatchedMesh',
  isSprite: 'it is a Sprite',
};
const GEOMETRIES = { isInstancedBufferGeometry: 'its geometry is instanced', indirect: 'it is drawn indirectly' };
const ATTRIBUTES = {
  isStorageBufferAttribute: 'an attribute is written on the GPU',
  isInstancedBufferAttribute: 'an attribute is instanced',
};
const MATERIALS = {
  displacementMap: 'its material has a displacementMap',
  positionNode: 'its material has a positionNode',
  vertexNode: 'its material has a vertexNode',
};

const reasonIn = (reasons: Record<string, string>, ...owners: object[]): string | undefined =>
  Object.entries(reasons).find(([flag]) => owners.some((owner) => Reflect.get(owner, flag)))?.[1];

function isBundled(object: Object3D | null): boolean {
  return !!object && ('isBundleGroup' in object || isBundled(object.parent));
}

export const isDrawable = (object: Object3D): object is Drawable =>
  ['isMesh', 'isLine', 'isPoints', 'isSprite'].some((flag) => flag in object);

export const describe = ({ type, name }: Object3D): string => (name ? `${type} "${name}"` : type);

export function checkSupported(object: Drawable): void {
  const { geometry, morphTargetInfluences, count = 1 } = object as Mesh;
  const reason =
    reasonIn(OBJECTS, object) ??
    reasonIn(GEOMETRIES, geometry) ??
    reasonIn(ATTRIBUTES, ...Object.values(geometry.attributes)) ??
    reasonIn(MATERIALS, ...groupsOf(object).map(([, material]) => material));
  if (reason) throw new TypeError(reason);
  if (count > 1) throw new TypeError(`it is drawn ${count} times`);
  if (morphTargetInfluences?.some(Boolean)) throw new TypeError('a morph target has an influence');
  if (isBundled(object)) throw new TypeError('it is in a BundleGroup, whose draws are recorded only once');
}

/** Runs `work`, and names the object in any error. */
export function naming<Result>(object: Object3D, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    throw new Error(`clip: ${describe(object)} cannot be clipped: ${(cause as Error).message}`, { cause });
  }
}
