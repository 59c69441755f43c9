import type { Topology } from 'webgpu-clip';

export type Vec3 = [number, number, number];

export type Unit = 'mm' | 'cm' | 'm' | 'in' | 'ft';

export const METRES_PER: Record<Unit, number> = { mm: 0.001, cm: 0.01, m: 1, in: 0.0254, ft: 0.3048 };

/** What a set of files holds, ready for `createMesh` and `createAssembly`. */
export interface Model {
  /** The name of the file, or of the first few where several make an assembly. */
  name: string;
  /** File coordinates are model coordinates plus this. In doubles, so that a survey keeps its millimetres. */
  origin: Vec3;
  /** The axis that points up, by the format's rule or custom. */
  up: 'y' | 'z';
  /** What a length of 1 is, if the file says. */
  unit?: Unit;
  /** At least one, and at most one for each topology: triangles, then lines, then points. */
  meshes: ModelMesh[];
  /** The hierarchy, depth first: a node's descendants follow it directly. Every leaf has an instance. */
  nodes: ModelNode[];
  /** The storeys of a building, from the lowest up. */
  storeys: Storey[];
  textures: Texture[];
  /** What was left out or mended, as sentences for the user. */
  warnings: string[];
}

/** Each shape once, and where it is placed. */
export interface ModelMesh {
  topology: Topology;
  /** xyz in each part's own space. A shape that is placed only once is in model coordinates already. */
  positions: Float32Array;
  indices: Uint32Array;
  /** Unit xyz. Always there for triangles: creased at sharp edges where the file has none. */
  normals?: Float32Array;
  /** Linear rgb for each vertex. It multiplies the part's texture. */
  colors: Float32Array;
  /** uv for each vertex, with (0, 0) at the image's top left. There if any part has a texture. */
  uvs?: Float32Array;
  /** They tile `indices` in order, and none is empty. The parts of one solid follow each other. */
  parts: ModelPart[];
  /** In the order of their nodes. */
  instances: ModelInstance[];
}

/** A primitive or a group of the file. */
export interface ModelPart {
  first: number;
  count: number;
  /** The first of the parts that bound one solid with this one. Its own index if it stands alone. */
  solid: number;
  /** Linear rgb: the mean over the part's corners. */
  color: Vec3;
  /** Its base colour texture, as an index into the model's `textures`. */
  texture?: number;
}

export interface ModelInstance {
  /** The first part of the solid that it places. The others come with it. */
  part: number;
  /** From the part's space to model coordinates: 16 doubles, column by column. Invertible; it may mirror. */
  matrix: readonly number[];
  /** An index into the model's `nodes`. A node may have several instances, as a window has a frame and a pane. */
  node: number;
}

export interface ModelNode {
  /** Never empty. */
  name: string;
  /** An index into the model's `nodes`. A root has none. */
  parent?: number;
  /** The class of a building's element, such as `IfcWall`. */
  class?: string;
  /** The storey that it belongs to, as an index into the model's `storeys`. */
  storey?: number;
  /** Set if its own instances are not material, as a room or an opening is not. They are not to be capped or measured. */
  immaterial?: boolean;
}

export interface Storey {
  name: string;
  /** The height of its floor along the up axis, in model coordinates. */
  elevation: number;
}

export interface Texture {
  /** An image file with sRGB colours, for `createImageBitmap`. It may be damaged. */
  image: Blob;
  sampler: Pick<GPUSamplerDescriptor, 'addressModeU' | 'addressModeV' | 'magFilter'>;
}
