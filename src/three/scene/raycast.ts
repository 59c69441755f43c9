import { type Intersection, Matrix3, Matrix4, type Object3D, type Points, type Raycaster, Vector3 } from 'three/webgpu';
import { worldMatrixOf } from '../cuts/instance.js';
import { Region } from '../cuts/region.js';
import { encloses } from '../shapes/interior.js';
import type { Member } from './member.js';
import type { Model } from './model.js';

/** Where the ray meets the front of a member's caps. */
function capHits({ ray, near, far }: Raycaster, model: Model, member: Member, region: Region): Intersection[] {
  const { object, copies, solid } = member;
  const [toShape, local] = [new Matrix4(), new Vector3()];
  return region.capPlanes.flatMap((plane, index) => {
    const distance = plane.normal.dot(ray.direction) < 0 ? ray.distanceToPlane(plane) : null;
    if (distance === null || distance < near || distance > far) return [];
    const point = ray.at(distance, new Vector3());
    const isRepeat = region.capPlanes.findIndex((other) => other.equals(plane)) < index;
    if (isRepeat || !region.contains(point, index)) return [];

    return solid!.instances.flatMap((instance) => {
      const { shape, copy } = instance;
      const pool = model.library.poolOf(shape);
      if (!pool || copies?.isShown(copy) === false || !worldMatrixOf(instance, toShape).determinant()) return [];
      pool.poser?.follow();
      local.copy(point).applyMatrix4(toShape.invert());
      if (!shape.box.containsPoint(local) || !encloses(pool, shape, local)) return [];
      const normal = plane.normal.clone().applyNormalMatrix(new Matrix3().getNormalMatrix(toShape));
      const face = { a: -1, b: -1, c: -1, normal: normal.clone(), materialIndex: 0 };
      const id = copies && (copies.ranges ? { batchId: copy } : { instanceId: copy });
      return { distance, point: point.clone(), object, normal, face, plane: index, ...id };
    });
  });
}

/** A hit on a point or a fat line tells where the ray passed it. */
function placeOf({ object, point, pointOnLine, index }: Intersection): Vector3 {
  if (!(object as Points).isPoints) return pointOnLine ?? point;
  return new Vector3()
    .fromBufferAttribute((object as Points).geometry.attributes.position, index!)
    .applyMatrix4(object.matrixWorld);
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
  for (const hit of found) if (region.keeps(placeOf(hit))) hits.push(hit);
  if (!looked || !member.object.visible || model.driver.trouble) return result;

  model.surveyFor(member);
  if (member.solid && !member.reason) for (const hit of capHits(raycaster, model, member, region)) hits.push(hit);
  return result;
}
