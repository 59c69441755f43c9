import type { MeshOptions, Part } from 'webgpu-clip';

export type Vec3 = [number, number, number];

/** Indexed triangles, counter-clockwise from outside. */
export interface Triangles {
  positions: Float32Array;
  indices: Uint32Array;
}

export interface ShadedTriangles extends Triangles {
  normals: Float32Array;
}

/** A mesh to clip. What the camera sees of it is centred on the origin, and reaches 1 along its longest axis. */
export interface BenchMesh extends ShadedTriangles {
  name: string;
  parts?: Part[];
  /** If present, the mesh holds the shapes, and these are what the camera sees. */
  instances?: BenchInstance[];
}

export interface BenchInstance {
  part: number;
  matrix: number[];
}

export type BenchAssembly = Required<BenchMesh>;

export const triangleCount = ({ indices, parts, instances }: Triangles & Partial<BenchMesh>): number =>
  (instances?.reduce((sum, { part }) => sum + parts![part].count, 0) ?? indices.length) / 3;

export const inputBytes = ({ positions, normals, indices }: ShadedTriangles): number =>
  positions.byteLength + normals.byteLength + indices.byteLength;

export const meshOptions = ({ positions, normals, indices, parts }: BenchMesh): MeshOptions => ({
  positions,
  indices,
  attributes: { normal: { data: normals, size: 3 } },
  parts,
  reorder: true,
});
