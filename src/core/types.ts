/// <reference types="@webgpu/types" preserve="true" />
import type { CutOptions, EncodeOptions } from '../clip/types.js';
import type { MeshInput, MeshUpdate, Topology } from '../mesh/types.js';
import type { Geometry } from '../query/types.js';
import type { CappedGeometry, Hit, Section } from '../query/types.js';

export interface ClipperOptions {
  /**
   * The most GPU memory that one mesh or one cut may take. WebGPU does not tell what a device can hold.
   * Default: 8 × the device's `maxBufferSize`, which is 2 GiB on default limits.
   */
  maxBytes?: number;
  /** `false` compiles none of the passes that only cuts with `sections: true` need. Default `true`. */
  sections?: boolean;
  /** @internal Stands in for the device's storage binding limit, so that small meshes can exceed it. */
  bindingBytes?: number;
}

export interface Clipper {
  readonly device: GPUDevice;
  createMesh(options: MeshInput): Mesh;
  createCut(mesh: Mesh, options?: CutOptions): Cut;
  /** Frees every mesh and cut of this clipper, and leaves the device. */
  destroy(): void;
}

export interface Mesh {
  readonly clipper: Clipper;
  readonly topology: Topology;
  readonly vertexCount: number;
  readonly primitiveCount: number;
  readonly partCount: number;
  /**
   * Replaces positions or attributes in place. Typed arrays take effect at once, like `queue.writeBuffer`, so submit
   * earlier encodes first. GPU buffers are read by work recorded into `encoder`.
   */
  update(data: MeshUpdate, encoder?: GPUCommandEncoder): void;
  /** Frees the mesh and its cuts. */
  destroy(): void;
}

/** The promises answer for the last encode that was submitted before the call. */
export interface Cut {
  readonly mesh: Mesh;
  /** Position at location 0, then the attributes in the order given. */
  readonly vertexLayout: GPUVertexBufferLayout[];
  /** Records the compute passes. With the arguments of the previous call it records nothing. */
  encode(encoder: GPUCommandEncoder, options?: EncodeOptions): void;
  /** Binds the cut's index buffer and vertex buffer 0, and draws indirectly with the pipeline that is set. */
  draw(pass: GPURenderPassEncoder): void;
  /** `Integers` gives the types of integer attributes, as in `read<{ id: Uint32Array }>()`. */
  read<Integers = unknown>(options: { caps: true }): Promise<CappedGeometry<Integers>>;
  read<Integers = unknown>(options?: { caps?: boolean }): Promise<Geometry<Integers>>;
  /** How many primitives `draw` draws. It reads back a few bytes. */
  count(): Promise<number>;
  /** One entry for each plane and part that meet, sorted by plane, then part. */
  sections(): Promise<Section[]>;
  /** The nearest hit of a ray in the mesh's space on what remains. With `sections: true`, caps are hit too. */
  pick(origin: ArrayLike<number>, direction: ArrayLike<number>): Promise<Hit | null>;
  destroy(): void;
}
