import { Box3, Euler, Matrix4, Vector3 } from 'three';
import { type BenchMesh, triangleCount, type Triangles, type Vec3 } from '../meshes/mesh.js';

/** `[a, b, c, d]` with a unit normal. It keeps `a·x + b·y + c·z + d ≥ 0`. */
export type Plane = [number, number, number, number];

/** The normals of a convex region's planes. They point inwards. */
type Region = Vec3[];

/** Oblique, so that no row of a generated mesh lies in it and the camera looks into the cut. */
export const HALF_SPACE: Region = [[-0.8, -0.1, -0.6]];

export const BOX: Region = [
  [1, 0, 0],
  [-1, 0, 0],
  [0, 1, 0],
  [0, -1, 0],
  [0, 0, 1],
  [0, 0, -1],
];

export const OBLIQUE_BOX: Region = BOX.map((normal) =>
  new Vector3(...normal).applyEuler(new Euler(0.3, 0.5, 0.2)).toArray(),
);

/** Directions spread evenly, on a Fibonacci spiral. */
export const polyhedron = (faces: number): Region =>
  Array.from({ length: faces }, (_, i) =>
    new Vector3().setFromSphericalCoords(1, Math.acos(1 - (2 * i + 1) / faces), i * Math.PI * (3 - 5 ** 0.5)).toArray(),
  );

type Sampled = Triangles & Partial<BenchMesh>;

/** A prime, so that the samples fall on no pattern of a generated mesh. */
const SAMPLES = 50_021;

/** A corner of each of up to SAMPLES triangles that are spread evenly over what is drawn, as xyz. */
function samplesOf(mesh: Sampled): Float32Array {
  const { positions, indices, parts, instances } = mesh;
  const total = triangleCount(mesh);
  const samples = new Float32Array(3 * Math.min(total, SAMPLES));
  const [point, matrix] = [new Vector3(), new Matrix4()];
  for (let i = 0, instance = 0, before = 0; 3 * i < samples.length; i++) {
    let index = 3 * Math.floor((3 * i * total) / samples.length);
    if (instances && parts) {
      while (index >= before + parts[instances[instance].part].count) before += parts[instances[instance++].part].count;
      index += parts[instances[instance].part].first - before;
      matrix.fromArray(instances[instance].matrix);
    }
    point
      .fromArray(positions, 3 * indices[index])
      .applyMatrix4(matrix)
      .toArray(samples, 3 * i);
  }
  return samples;
}

/** The region's planes, each `size` times as far out as the corner of the mesh's bounds that lies furthest behind it. */
export function planesAround(mesh: Sampled, region: Region, size: number): Plane[] {
  const { max } = new Box3().setFromArray(mesh.instances ? samplesOf(mesh) : mesh.positions);
  return region.map((normal) => {
    const [a, b, c] = new Vector3(...normal).normalize();
    return [a, b, c, size * (Math.abs(a) * max.x + Math.abs(b) * max.y + Math.abs(c) * max.z)];
  });
}

/** The region's planes, at the size at which they keep `share` of the triangles. */
export function planesKeeping(mesh: Sampled, region: Region, share: number): Plane[] {
  const planes = planesAround(mesh, region, 1);
  const samples = samplesOf(mesh);
  // The least size that keeps a corner of each sampled triangle. Their quantile is the size that is asked for.
  const sizes = new Float64Array(samples.length / 3).map((_, i) => {
    const [x, y, z] = samples.subarray(3 * i, 3 * i + 3);
    return Math.max(...planes.map(([a, b, c, d]) => -(a * x + b * y + c * z) / d));
  });
  const size = sizes.sort()[Math.floor(share * sizes.length)];
  return planes.map(([a, b, c, d]) => [a, b, c, size * d]);
}
