/// <reference types="@webgpu/types" preserve="true" />
import type { Instance, InstanceChanges } from '../assembly/types.js';
import type { DrawOptions, IndirectDraw } from '../clip/types.js';
import type { MeshInput, MeshUpdate, Topology } from '../mesh/types.js';
import type { CutOptions } from '../plan/types.js';
import type { EncodeOptions } from '../planes/types.js';
import type { CappedGeometry, Hit, Section } from '../query/types.js';
import type { Geometry } from '../readback/types.js';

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

export interface PrepareOptions {
  /** Also does the work that the first cut with sections would. Default `false`. */
  sections?: boolean;
  /** Aborting rejects with the signal's reason, and frees what was made. */
  signal?: AbortSignal;
  /** Gets a fraction that grows from 0 to 1. */
  onProgress?: (fraction: number) => void;
}

export interface Clipper {
  readonly device: GPUDevice;
  createMesh(options: MeshInput): Mesh;
  /** The same in slices of a few milliseconds. Leave the typed arrays as they are until the promise settles. */
  createMeshAsync(options: MeshInput, preparation?: PrepareOptions): Promise<Mesh>;
  /** Places the mesh's parts, each any number of times. */
  createAssembly(mesh: Mesh, instances: readonly Instance[]): Assembly;
  createCut(mesh: Mesh | Assembly, options?: CutOptions): Cut;
  /** Frees every mesh, assembly and cut of this clipper, and leaves the device. */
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
  /** Frees the mesh, with its assemblies and cuts. */
  destroy(): void;
}

export interface Assembly {
  readonly mesh: Mesh;
  readonly instanceCount: number;
  /** Moves or hides one instance, or exempts it from clipping. It shows at the next encode. */
  update(index: number, changes: InstanceChanges): void;
  /** Frees the assembly and its cuts, and leaves the mesh. */
  destroy(): void;
}

/** The promises answer for the last encode that was submitted before the call. */
export interface Cut {
  readonly mesh: Mesh;
  /**
   * Position at location 0, then the attributes in the order given. An assembly has a second buffer, by instance:
   * the four columns of its matrix at the next locations, and then its index.
   */
  readonly vertexLayout: GPUVertexBufferLayout[];
  /** Changes whenever `draws` would give something else, so that a render bundle must be recorded again. */
  readonly drawsVersion: number;
  /** Records the compute passes. With the arguments of the previous call it records nothing. */
  encode(encoder: GPUCommandEncoder, options?: EncodeOptions): void;
  /** Binds the cut's index buffer and vertex buffers, and draws indirectly with the pipeline that is set. */
  draw(pass: GPURenderPassEncoder | GPURenderBundleEncoder, options?: DrawOptions): void;
  /** What `draw` would bind and draw, for an engine that issues its own draws. */
  draws(options?: DrawOptions): readonly IndirectDraw[];
  /** `Integers` gives the types of integer attributes, as in `read<{ id: Uint32Array }>()`. */
  read<Integers = unknown>(options: { caps: true }): Promise<CappedGeometry<Integers>>;
  read<Integers = unknown>(options?: { caps?: boolean }): Promise<Geometry<Integers>>;
  /** How many primitives `draw` draws. It reads back a few bytes. */
  count(): Promise<number>;
  /** One entry for each plane and part that meet, sorted by plane, then part. For an assembly, read instance for part. */
  sections(): Promise<Section[]>;
  /** The nearest hit of a ray in the mesh's space on what remains. With `sections: true`, caps are hit too. */
  pick(origin: ArrayLike<number>, direction: ArrayLike<number>): Promise<Hit | null>;
  destroy(): void;
}
