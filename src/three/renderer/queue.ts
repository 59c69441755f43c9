import { Usage, write } from '../../gpu/allocation.js';

const FIRST_VERTEX_BYTES = 2 ** 16;

/** A buffer, and an offset in bytes. */
export type Slice = readonly [GPUBuffer, number];

/** What the passes of three.js wait for: our compute work, and the vertices that the CPU makes for one frame. */
export class Queue {
  /** Whether three.js is recording passes, which may draw from any buffer until they are submitted. */
  #inFrame = false;
  #encoder?: GPUCommandEncoder;
  #vertices?: GPUBuffer;
  #usedBytes = 0;
  readonly #retired: (() => void)[] = [];

  constructor(readonly device: GPUDevice) {}

  get encoder(): GPUCommandEncoder {
    return (this.#encoder ??= this.device.createCommandEncoder({ label: 'webgpu-clip three' }));
  }

  submit(): void {
    if (this.#encoder) this.device.queue.submit([this.#encoder.finish()]);
    this.#encoder = undefined;
  }

  /** Puts vertices where they stay until the frame ends. */
  upload(vertices: Float32Array): Slice {
    const needed = this.#usedBytes + vertices.byteLength;
    if (!this.#vertices || needed > this.#vertices.size) {
      this.dispose();
      const size = Math.min(Math.max(2 * needed, FIRST_VERTEX_BYTES), this.device.limits.maxBufferSize);
      const usage = Usage.VERTEX | Usage.COPY_DST;
      this.#vertices = this.device.createBuffer({ label: 'webgpu-clip frame vertices', size, usage });
    }
    const offset = this.#usedBytes;
    write(this.device, this.#vertices, vertices, offset);
    this.#usedBytes += vertices.byteLength;
    return [this.#vertices, offset];
  }

  /** Calls `free` as soon as no pass can be waiting to use what it frees. */
  retire(free: () => void): void {
    if (this.#inFrame) this.#retired.push(free);
    else free();
  }

  beginFrame(): void {
    this.#inFrame = true;
  }

  endFrame(): void {
    this.submit();
    this.#inFrame = false;
    this.#usedBytes = 0;
    for (const free of this.#retired.splice(0)) free();
  }

  /** Frees the GPU's memory. The queue can be used again. */
  dispose(): void {
    const vertices = this.#vertices;
    this.retire(() => vertices?.destroy());
    this.#vertices = undefined;
    this.#usedBytes = 0;
  }
}
