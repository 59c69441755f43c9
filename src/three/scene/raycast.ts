import {
  type Intersection,
  Matrix4,
  type Object3D,
  type Plane,
  type Points,
  type Raycaster,
  Vector3,
} from 'three/webgpu';
import { type Instance, worldMatrixOf } from '../cuts/instance.js';
import { Region } from '../cuts/region.js';
import { encloses } from '../shapes/interior.js';
import type { Library } from '../shapes/library.js';
import type { Member } from './member.js';
import type { Model } from './model.js';

/** A point lies in a plane if it is this near, relative to its coordinates and its solid. It is the rounding of floats. */
const HAIR = 2 ** -20;

const toShape = /* @__PURE__ */ new Matrix4();

/** Whether a solid has material just in front of a point in a plane, and just behind it. */
interface Sides {
  readonly front: boolean;
  readonly back: boolean;
  /** The plane's, in the solid's space. */
  readonly normal: Vector3;
}

/** Undefined if `point` is not in the plane, or not near the solid. */
function sidesOf(library: Library, solid: Instance, plane: Plane, point: Vector3): Sides | undefined {
  const { shape, owner, copy } = solid;
  const pool = library.poolOf(shape);
  if (!pool || owner.copies?.isShown(copy) === false || !worldMatrixOf(solid, toShape).determinant()) return undefined;
  pool.poser?.follow();
  const local = point.clone().applyMatrix4(toShape.invert());
  const hair = HAIR * (local.length() + shape.box.min.distanceTo(shape.box.max));
  if (shape.box.distanceToPoint(local) > hair) return undefined;
  const own = plane.clone().normalize().applyMatrix4(toShape);
  if (Math.abs(own.distanceToPoint(local)) > hair) return undefined;
  const [front, back] = [hair, -hair].map((step) =>
    encloses(pool, shape, own.projectPoint(local, new Vector3()).addScaledVector(own.normal, step)),
  );
  return { front, back, normal: own.normal };
}

/** Where the ray meets the front of a member's caps. */
function capHits({ ray, near, far }: Raycaster, library: Library, member: Member, region: Region): Intersection[] {
  const { object, copies, solid } = member;
  return region.capPlanes.flatMap((plane, index) => {
    const distance = plane.normal.dot(ray.direction) < 0 ? ray.distanceToPlane(plane) : null;
    if (distance === null || distance < near || distance > far) return [];
    const point = ray.at(distance, new Vector3());
    const isRepeat = region.capPlanes.findIndex((other) => other.equals(plane)) < index;
    if (isRepeat || !region.contains(point, index)) return [];

    return solid!.instances.flatMap((instance) => {
      const sides = sidesOf(library, instance, plane, point);
      if (!sides?.front || !sides.back) return [];
      const face = { a: -1, b: -1, c: -1, normal: sides.normal.clone(), materialIndex: 0 };
      const id = copies && (copies.ranges ? { batchId: instance.copy } : { instanceId: instance.copy });
      return { distance, point: point.clone(), object, normal: sides.normal, face, plane: index, ...id };
    });
  });
}

/** A hit on a point or a fat line tells where the ray passed it. */
function placeOf({ object, point, pointOnLine, index }: Intersection): Vector3 {
  if (!(object as Points).isPoints) return pointOnLine ?? point;
  const vertex = new Vector3().fromBufferAttribute((object as Points).geometry.attributes.position, index!);
  return vertex.applyMatrix4(object.matrixWorld);
}

/** A face that lies in a plane goes with the solid that it bounds, if that gets caps. */
function remains(hit: Intersection, library: Library, solids: readonly Instance[], region: Region): boolean {
  const solid = solids[hit.instanceId ?? hit.batchId ?? 0];
  const isBackedOutside = (plane: Plane): boolean => {
    const sides = sidesOf(library, solid, plane, hit.point);
    return !!sides?.back && !sides.front;
  };
  return solid && region.planes.some(isBackedOutside) ? region.keepOutside : region.keeps(placeOf(hit));
}

/** Stands in for a member's `raycast`, which is `stock`. */
export function raycast(
  model: Model,
  member: Member,
  stock: Object3D['raycast'],
  raycaster: Raycaster,
  hits: Intersection[],
): void {
  const region = new Region(model.settings);
  const found: Intersection[] = [];
  // An object opts out with a `raycast` that does not look at the ray. Its caps are then not hit either.
  let looked = false;
  const probe: Raycaster = Object.create(raycaster, {
    ray: { get: () => ((looked = true), raycaster.ray) },
    // three-mesh-bvh would stop at a first hit that may have been cut away.
    firstHitOnly: { value: false, writable: true },
  });
  const result = stock(probe, found);

  model.surveyFor(member);
  const [leader] = member.pieces;
  const solids = (!leader.reason && !model.driver.trouble && leader.solid?.instances) || [];
  for (const hit of found) if (remains(hit, model.library, solids, region)) hits.push(hit);
  if (looked && solids.length && leader === member && member.object.visible) {
    for (const hit of capHits(raycaster, model.library, member, region)) hits.push(hit);
  }
  return result;
}
