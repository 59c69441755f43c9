// The clipper cuts the vertices that a geometry holds. What moves or multiplies them afterwards would come out uncut.
import { type Mesh, type Object3D, REVISION, type WebGPURenderer } from 'three/webgpu';
import type { Drawable } from './calls.js';
import { groupsOf } from './spans.js';

const OLDEST = 184;

/** Properties, each with why whatever has it set is refused. */
type Refusals = readonly (readonly [string, string])[];

const OBJECTS: Refusals = [
  ['isSkinnedMesh', 'it is a SkinnedMesh'],
  ['isInstancedMesh', 'it is an InstancedMesh'],
  ['isBatchedMesh', 'it is a BatchedMesh'],
  ['isSprite', 'it is a Sprite'],
];
const GEOMETRIES: Refusals = [
  ['isInstancedBufferGeometry', 'its geometry is instanced'],
  ['indirect', 'it is drawn indirectly'],
];
const ATTRIBUTES: Refusals = [
  ['isStorageBufferAttribute', 'an attribute is written on the GPU'],
  ['isInstancedBufferAttribute', 'an attribute is instanced'],
];
const MATERIALS: Refusals = [
  ['displacementMap', 'its material has a displacementMap'],
  ['positionNode', 'its material has a positionNode'],
  ['vertexNode', 'its material has a vertexNode'],
];

function refuse(refusals: Refusals, owner: object): void {
  for (const [property, reason] of refusals) if (Reflect.get(owner, property)) throw new TypeError(reason);
}

function isBundled(object: Object3D | null): boolean {
  return !!object && ('isBundleGroup' in object || isBundled(object.parent));
}

export const isDrawable = (object: Object3D): object is Drawable =>
  ['isMesh', 'isLine', 'isPoints', 'isSprite'].some((flag) => flag in object);

export const describe = ({ type, name }: Object3D): string => (name ? `${type} "${name}"` : type);

export function checkSupported(object: Drawable): void {
  const { geometry, morphTargetInfluences, count = 1 } = object as Mesh;
  refuse(OBJECTS, object);
  refuse(GEOMETRIES, geometry);
  for (const attribute of Object.values(geometry.attributes)) refuse(ATTRIBUTES, attribute);
  for (const [, material] of groupsOf(object)) refuse(MATERIALS, material);
  if (count > 1) throw new TypeError(`it is drawn ${count} times`);
  if (morphTargetInfluences?.some(Boolean)) throw new TypeError('a morph target has an influence');
  if (isBundled(object)) throw new TypeError('it is in a BundleGroup, whose draws are recorded only once');
}

export function checkRenderer({ drawingPipeline }: WebGPURenderer & { drawingPipeline?: object }): void {
  if (parseInt(REVISION) < OLDEST) throw new Error(`clip: three.js is r${REVISION}, but r${OLDEST} or later is needed`);
  if (drawingPipeline && 'isMeshletDrawingPipeline' in drawingPipeline) {
    throw new TypeError('clip: renderer.drawingPipeline draws meshlets in batches, which would not be clipped');
  }
}

/** Runs `work`, and names the object in any error. */
export function naming<Result>(object: Object3D, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    throw new Error(`clip: ${describe(object)} cannot be clipped: ${(cause as Error).message}`, { cause });
  }
}
