import type { Topology } from 'webgpu-clip';

export type Vec3 = [number, number, number];

/** What a set of files holds, ready for `createMesh`. */
export interface Model {
  /** The name of the file, or of the first few where several make an assembly. */
  name: string;
  /** File coordinates are `positions + origin`. In doubles, so that surveyed coordinates keep their millimetres. */
  origin: Vec3;
  /** The axis that points up, by the format's rule or custom. */
  up: 'y' | 'z';
  /** Present if the format states one. */
  unit?: 'm';
  /** At least one, and at most one for each topology: triangles, then lines, then points. */
  meshes: ModelMesh[];
  /** What was left out or mended, as sentences for the user. */
  warnings: string[];
}

export interface ModelMesh {
  topology: Topology;
  /** xyz, relative to the model's origin. Node transforms and instances are baked in. */
  positions: Float32Array;
  indices: Uint32Array;
  /** Unit xyz. Always there for triangles: creased at sharp edges where the file has none. */
  normals?: Float32Array;
  /** Linear rgb for each vertex. */
  colors: Float32Array;
  /** They tile `indices` in order, and none is empty. */
  parts: ModelPart[];
}

export interface ModelPart {
  name: string;
  first: number;
  count: number;
  /** Linear rgb: the mean over the part's corners. */
  color: Vec3;
}
