export interface DrawOptions {
  /** Only these parts of the mesh, in this order. Default: all. */
  parts?: Iterable<number>;
}

/** One `drawIndexedIndirect`, and what must be bound for it. */
export interface IndirectDraw {
  /** The part that it draws. Absent if it draws all parts of a mesh. */
  readonly part?: number;
  /** By slot, as in `vertexLayout`. Offsets count bytes. */
  readonly vertexBuffers: readonly { readonly buffer: GPUBuffer; readonly offset: number }[];
  /** Its format is `'uint32'`. */
  readonly indexBuffer: GPUBuffer;
  readonly indirectBuffer: GPUBuffer;
  readonly indirectOffset: number;
}
