import { inBatches, type Task } from '../base/task.js';

/** What the meshes and cuts of one clipper share. */
export interface Gpu {
  readonly device: GPUDevice;
  /** The largest storage binding. Two of them always fit in one buffer. */
  readonly bindingBytes: number;
  /** The most that one mesh or cut may take. */
  readonly maxBytes: number;
}

/** Numeric because `GPUBufferUsage` is no global in Node. */
export const Usage = {
  MAP_READ: 1,
  COPY_SRC: 4,
  COPY_DST: 8,
  INDEX: 16,
  VERTEX: 32,
  UNIFORM: 64,
  STORAGE: 128,
  INDIRECT: 256,
} as const;

/** The words that `writeBuffer` copies in a millisecond or so. */
const UPLOAD_BATCH = 2 ** 18;

/** Buffers that live and die together, and whether the device could provide them. */
export class Allocation {
  /** Set some time after a buffer was made without memory behind it. */
  failure?: Error;
  /** Resolves once `failure` is known for the buffers made so far. */
  settled?: Promise<unknown>;
  destroyed = false;
  readonly #buffers = new Set<GPUBuffer>();

  constructor(
    readonly device: GPUDevice,
    readonly owner: string,
  ) {}

  /** A zeroed buffer of `words` 32-bit words that can be copied to and, unless it is for mapping, from. */
  create(name: string, usage: number, words: number, data?: Uint32Array | Float32Array): GPUBuffer {
    const { device } = this;
    const size = words * 4;
    const failed = (cause: unknown): Error =>
      new Error(`${this.owner}: out of GPU memory, allocating ${size} bytes for ${name}`, { cause });
    device.pushErrorScope('out-of-memory');
    try {
      usage |= Usage.COPY_DST | (usage & Usage.MAP_READ ? 0 : Usage.COPY_SRC);
      const buffer = device.createBuffer({ label: `webgpu-clip ${name}`, size, usage });
      this.#buffers.add(buffer);
      if (data) write(device, buffer, data);
      return buffer;
    } catch (cause) {
      throw failed(cause);
    } finally {
      // A lost device may reject this. That is reported where results are read.
      const checked = device.popErrorScope().then(
        (error) => error && (this.failure ??= failed(error)),
        () => {},
      );
      this.settled = Promise.all([this.settled, checked]).then(() => {});
    }
  }

  upload(name: string, usage: number, data: Uint32Array | Float32Array): GPUBuffer {
    return this.create(name, usage, data.length, data);
  }

  /** The same for data that may be long. */
  *uploading(name: string, usage: number, data: Uint32Array | Float32Array): Task<GPUBuffer> {
    const buffer = this.create(name, usage, data.length);
    const writeBatch = (start: number, end: number): void => {
      write(this.device, buffer, data.subarray(start, end), start * 4);
      // Chromium would hold the upload back until this turn of the event loop ends. A submit starts it.
      if (data.length > UPLOAD_BATCH) this.device.queue.submit([]);
    };
    yield* inBatches(data.length, writeBatch, UPLOAD_BATCH);
    return buffer;
  }

  /** Runs `build`, and frees everything if it throws. */
  guard<T>(build: () => T): T {
    try {
      return build();
    } catch (error) {
      this.destroy();
      throw error;
    }
  }

  free(buffer: GPUBuffer): void {
    this.#buffers.delete(buffer);
    buffer.destroy();
  }

  destroy(): void {
    this.destroyed = true;
    for (const buffer of this.#buffers) this.free(buffer);
  }
}

export function write(device: GPUDevice, buffer: GPUBuffer, data: Uint32Array | Float32Array, offset = 0): void {
  device.queue.writeBuffer(buffer, offset, data.buffer, data.byteOffset, data.byteLength);
}

/** Records into an encoder of its own, and submits it at once. */
export function submit(device: GPUDevice, label: string, record: (encoder: GPUCommandEncoder) => void): void {
  const encoder = device.createCommandEncoder({ label: `webgpu-clip ${label}` });
  record(encoder);
  device.queue.submit([encoder.finish()]);
}
