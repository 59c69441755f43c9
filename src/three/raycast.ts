import { Box3, type Intersection, Matrix3, type Points, Ray, type Raycaster, Vector3 } from 'three/webgpu';
import { firstPrimitiveOf, primitiveCountOf } from '../mesh/clusters.js';
import { Cluster } from '../../wgsl/lib/hierarchy.wgsl?layout';
import { floatsOf } from '../base/primitives.js';
import type { MeshCut } from '../core/cut.js';
import { FLIPPED, REDUNDANT, SHEET } from '../solid/flags.js';
import { ASKEW, cornersAt, dot, intersect, normalOf } from '../base/vector.js';
import type { Cutout } from './cutout.js';
import type { Region } from './region.js';

/** Whether a point is in the solid that the caps fill: the mesh with its holes spanned, and all of it facing out. */
function encloses(mesh: MeshCut['mesh'], point: Vector3): boolean {
  const { flags } = mesh.stage.reading;
  const [ray, box, origin] = [new Ray(point, new Vector3(...ASKEW)), new Box3(), point.toArray()];
  let winding = 0;
  for (const { clusters, clusterCount, plan } of [...mesh.chunks, ...mesh.patchChunks]) {
    const boxes = floatsOf(clusters);
    const triangles = { ...mesh.primitives, indices: plan.indices };
    for (let c = 0; c < clusterCount; c++) {
      box.min.fromArray(boxes, c * Cluster.words + Cluster.low);
      box.max.fromArray(boxes, c * Cluster.words + Cluster.high);
      if (!ray.intersectsBox(box)) continue;
      for (let t = firstPrimitiveOf(clusters, c), end = t + primitiveCountOf(clusters, c); t < end; t++) {
        const flag = flags[plan.firstPrimitive + t] ?? 0;
        const [p, q, r] = cornersAt(triangles, t * 3);
        if (flag & (SHEET | REDUNDANT) || !(intersect(origin, ASKEW, p, q, r) > 0)) continue;
        winding += Math.sign(dot(normalOf(p, q, r), ASKEW)) * (flag & FLIPPED ? -1 : 1);
      }
    }
  }
  return winding !== 0;
}

/** Where the ray meets the front of a solid's caps. */
export function capHits({ ray, near, far }: Raycaster, solid: Cutout, region: Region): Intersection[] {
  const { object } = solid;
  const toLocal = object.matrixWorld.clone().invert();
  return solid.viewIn(region).planeIds.flatMap((index) => {
    const plane = region.capPlanes[index];
    const distance = plane.normal.dot(ray.direction) < 0 ? ray.distanceToPlane(plane) : null;
    if (distance === null || distance < near || distance > far) return [];
    const point = ray.at(distance, new Vector3());
    if (!region.contains(point, index) || !encloses(solid.source.mesh, point.clone().applyMatrix4(toLocal))) return [];
    const normal = plane.normal.clone().applyNormalMatrix(new Matrix3().getNormalMatrix(toLocal));
    const face = { a: -1, b: -1, c: -1, normal: normal.clone(), materialIndex: 0 };
    return { distance, point, object, normal, face, plane: index };
  });
}

/** Those of the hits that `cast` finds on the whole object that lie on what remains. */
export function surfaceHits(
  raycaster: Raycaster,
  region: Region,
  cast: (raycaster: Raycaster, hits: Intersection[]) => void,
): Intersection[] {
  const hits: Intersection[] = [];
  // three-mesh-bvh would stop at a first hit that may have been cut away.
  cast('firstHitOnly' in raycaster ? Object.create(raycaster, { firstHitOnly: { value: false } }) : raycaster, hits);
  return hits.filter(({ object, point, index }) => {
    if (!(object as Points).isPoints) return region.keeps(point);
    // A hit on a point tells where the ray passed it.
    const vertex = new Vector3().fromBufferAttribute((object as Points).geometry.attributes.position, index!);
    return region.keeps(vertex.applyMatrix4(object.matrixWorld));
  });
}
