import {
  type ArrayCamera,
  Box3,
  type Camera,
  type Material,
  Matrix4,
  type Object3D,
  type OrthographicCamera,
  type Plane,
  Vector3,
  Vector4,
} from 'three/webgpu';
import type { Placed } from '../cuts/cutter.js';
import { type Instance, worldMatrixOf } from '../cuts/instance.js';
import type { Region } from '../cuts/region.js';
import type { Call } from '../renderer/calls.js';
import type { Commands } from '../renderer/driver.js';
import type { Pass } from '../renderer/internals.js';

/** What caps are drawn with, and why. */
export interface Look {
  readonly material: Material;
  /** `'own'` is the mesh's material, `'given'` the option `caps`, and `'effect'` one that a pass puts on everything. */
  readonly kind: 'own' | 'given' | 'effect' | 'shadow';
  /** Whether the pass draws the backs of surfaces. */
  readonly fromBehind: boolean;
}

/** The cut face of one instance in one plane. */
export interface Cap {
  /** A call that drew some of the instance's surface. */
  readonly call: Call;
  readonly look: Look;
  readonly instance: Instance;
  /** In the world, and positive on the side that the cap faces. */
  readonly plane: Plane;
  /** What `fans` and `cover` are placed by. */
  readonly space: Object3D;
  readonly fans: Commands;
  /** A convex polygon that holds the cap, and no other cap with the same fans. */
  readonly cover: readonly Vector3[];
  /** The cover's box, and the diagonal of the instance's own, in the world. */
  readonly bounds: Box3;
  readonly size: number;
}

/** A cover reaches this many pixels beyond its instance's box, and beyond other planes, so that rounding leaves no crack. */
const MARGIN = { box: 0.5, planes: 1 / 16 };

const [matrix, point] = [new Matrix4(), new Vector3()];

function isFacing(plane: Plane, camera: Camera): boolean {
  const { matrixWorld, isOrthographicCamera } = camera as OrthographicCamera;
  if (isOrthographicCamera) return plane.normal.dot(point.setFromMatrixColumn(matrixWorld, 2)) > 0;
  return plane.distanceToPoint(point.setFromMatrixPosition(matrixWorld)) > 0;
}

/** The most that a pixel spans in the world, up to `depth` from the camera. */
function pixelSizeAt(depth: number, { projectionMatrix: { elements } }: Camera, pass: Pass): number {
  const w = Math.abs(elements[11]) * depth + elements[15];
  return (2 * w) / Math.abs(elements[5] * pass.viewportValue.height);
}

/** The part of a convex polygon where `distanceOf` is not negative. */
function trim(polygon: Vector3[], distanceOf: (corner: Vector3) => number): Vector3[] {
  const distances = polygon.map(distanceOf);
  if (distances.every((distance) => distance >= 0)) return polygon;
  const kept: Vector3[] = [];
  polygon.forEach((corner, i) => {
    const next = (i + 1) % polygon.length;
    if (distances[i] >= 0) kept.push(corner);
    if (distances[i] * distances[next] < 0)
      kept.push(corner.clone().lerp(polygon[next], distances[i] / (distances[i] - distances[next])));
  });
  return kept;
}

/** Where a plane `[a, b, c, d]` crosses a box, anticlockwise as seen from its positive side. */
function sectionOf({ min, max }: Box3, plane: Vector4): Vector3[] {
  const slopes = [plane.x, plane.y, plane.z].map(Math.abs);
  const w = slopes.indexOf(Math.max(...slopes));
  const [u, v] = plane.getComponent(w) > 0 ? [(w + 1) % 3, (w + 2) % 3] : [(w + 2) % 3, (w + 1) % 3];
  const corners = [
    [min, min],
    [max, min],
    [max, max],
    [min, max],
  ].map(([ofU, ofV]) => {
    const corner = new Vector3().setComponent(u, ofU.getComponent(u)).setComponent(v, ofV.getComponent(v));
    return corner.setComponent(w, -distanceTo(plane, corner) / plane.getComponent(w));
  });
  const above = trim(corners, (corner) => corner.getComponent(w) - min.getComponent(w));
  return trim(above, (corner) => max.getComponent(w) - corner.getComponent(w));
}

const distanceTo = ({ x, y, z, w }: Vector4, at: Vector3): number => x * at.x + y * at.y + z * at.z + w;

/** The plane in the space that `toWorld` places. Its distances stay those of the world. */
function pullBack({ normal, constant }: Plane, toWorld: Matrix4): Vector4 {
  const plane = new Vector4(normal.x, normal.y, normal.z, constant).divideScalar(normal.length());
  return plane.applyMatrix4(matrix.copy(toWorld).transpose());
}

/** Those of a crossed instance's caps that turn the side to the camera that this pass draws. */
export function capsOf(instance: Placed, call: Call, look: Look, region: Region, pass: Pass): Cap[] {
  const cutter = instance.cutter!;
  const { space } = cutter;
  const cameras = (call.camera as ArrayCamera).cameras ?? [call.camera];
  const own = instance.shape.box;
  const size = own.min.distanceTo(own.max) * worldMatrixOf(instance, matrix).getMaxScaleOnAxis();
  const depth = own
    .getCenter(new Vector3())
    .applyMatrix4(matrix)
    .distanceTo(point.setFromMatrixPosition(cameras[0].matrixWorld));
  const pixel = pixelSizeAt(depth + size / 2, cameras[0], pass);

  return region.capPlanes.flatMap((plane, id) => {
    const crossing =
      cameras.some((camera) => isFacing(plane, camera) !== look.fromBehind) && cutter.crossingOf(instance, id);
    if (!crossing) return [];
    const { fans, box } = crossing;
    const margin = new Vector3().setScalar(MARGIN.box * pixel).divide(point.setFromMatrixScale(space.matrixWorld));
    let cover = sectionOf(box.clone().expandByVector(margin), pullBack(plane, space.matrixWorld));
    region.planes.forEach((other, otherId) => {
      if (otherId === id || !cover.length || !other.normal.lengthSq()) return;
      const pulled = pullBack(other, space.matrixWorld);
      cover = trim(cover, (corner) => distanceTo(pulled, corner) + MARGIN.planes * pixel);
    });
    if (cover.length < 3) return [];
    const bounds = new Box3()
      .setFromPoints(cover)
      .applyMatrix4(space.matrixWorld)
      .expandByScalar(MARGIN.planes * pixel);
    return { call, look, instance, plane, space, fans, cover, bounds, size };
  });
}

/** Solids that differ by less are of one size, and either may show where they overlap. */
const SAME_SIZE = 0.99;

/**
 * Sorts the caps of one plane into layers, each of which shares its fans. Where two overlap the smaller is in an
 * earlier layer, as a bolt should show in the block around it.
 */
export function layersOf(caps: Cap[]): Cap[][] {
  const layers: Cap[][] = [];
  for (const cap of caps.sort((a, b) => a.size - b.size)) {
    const last = layers.findLastIndex(([{ fans }]) => fans === cap.fans);
    const wouldHide = (other: Cap): boolean =>
      other.size < SAME_SIZE * cap.size && other.bounds.intersectsBox(cap.bounds);
    if (last >= 0 && !layers.slice(last + 1).some((layer) => layer.some(wouldHide))) layers[last].push(cap);
    else layers.push([cap]);
  }
  return layers;
}
