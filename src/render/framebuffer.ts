import { submit, Usage } from '../gpu/allocation.js';
import type { FramebufferSize } from '../state/types.js';
import { type Rectangle, visiblePart } from '../state/window.js';
import type { ClearValues } from './types.js';

export const COLOR_FORMAT = 'rgba8unorm';
/** Floats, so that reversed depth has precision to gain. */
export const DEPTH_FORMAT = 'depth32float';

/** Numeric because `GPUTextureUsage` is no global in Node. */
export const TextureUsage = { COPY_SRC: 1, COPY_DST: 2, RENDER_ATTACHMENT: 16 } as const;

/** Of both formats. */
const PIXEL_BYTES = 4;
const ROW_ALIGNMENT = 256;

/** A colour and a depth texture. They start transparent black, at depth 1. */
export class Framebuffer implements FramebufferSize {
  readonly width: number;
  readonly height: number;
  readonly color: GPUTexture;
  readonly depth: GPUTexture;
  readonly #views: readonly GPUTextureView[];

  constructor(
    readonly device: GPUDevice,
    { width, height }: FramebufferSize,
  ) {
    const limit = device.limits.maxTextureDimension2D;
    if (Math.max(width, height) > limit) {
      throw new RangeError(`the framebuffer is ${width}×${height}, but the limit (maxTextureDimension2D) is ${limit}`);
    }
    this.width = width;
    this.height = height;
    // A canvas may have no pixels, but a texture may not.
    const size = [width || 1, height || 1];
    const usage = TextureUsage.RENDER_ATTACHMENT | TextureUsage.COPY_SRC;
    this.color = device.createTexture({ label: 'webgpu-clip color', format: COLOR_FORMAT, size, usage });
    this.depth = device.createTexture({ label: 'webgpu-clip depth', format: DEPTH_FORMAT, size, usage });
    this.#views = [this.color, this.depth].map((texture) => texture.createView({ label: texture.label }));
    submit(device, 'first clear', (encoder) => this.beginPass(encoder, { depth: 1 }).end());
  }

  beginPass(encoder: GPUCommandEncoder, { color, depth }: ClearValues): GPURenderPassEncoder {
    const [colorView, depthView] = this.#views;
    return encoder.beginRenderPass({
      label: 'webgpu-clip raster',
      colorAttachments: [{ view: colorView, loadOp: color ? 'clear' : 'load', clearValue: color, storeOp: 'store' }],
      depthStencilAttachment: {
        view: depthView,
        depthLoadOp: depth === undefined ? 'load' : 'clear',
        depthClearValue: depth,
        depthStoreOp: 'store',
      },
    });
  }

  /**
   * What was submitted so far, in a rectangle measured from the lower left: 4 bytes a pixel, bottom row first.
   * Pixels outside the framebuffer are zero.
   */
  async read(attachment: 'color' | 'depth', area: Rectangle): Promise<Uint8Array<ArrayBuffer>> {
    const [x, y, width, height] = area;
    const pixels = new Uint8Array(width * height * PIXEL_BYTES);
    const visible = visiblePart(area, this);
    const [left, top, columns, rows] = visible;
    if (!columns || !rows) return pixels;

    // WebGPU copies a depth texture only whole.
    const copied: Rectangle = attachment === 'depth' ? [0, 0, this.width, this.height] : visible;
    const [bytes, bytesPerRow] = await this.#download(this[attachment], copied);
    for (let row = top; row < top + rows; row++) {
      const from = (row - copied[1]) * bytesPerRow + (left - copied[0]) * PIXEL_BYTES;
      const to = ((this.height - 1 - row - y) * width + left - x) * PIXEL_BYTES;
      pixels.set(bytes.subarray(from, from + columns * PIXEL_BYTES), to);
    }
    return pixels;
  }

  destroy(): void {
    this.color.destroy();
    this.depth.destroy();
  }

  async #download(texture: GPUTexture, [x, y, width, height]: Rectangle): Promise<[Uint8Array, number]> {
    const bytesPerRow = Math.ceil((width * PIXEL_BYTES) / ROW_ALIGNMENT) * ROW_ALIGNMENT;
    const usage = Usage.MAP_READ | Usage.COPY_DST;
    const buffer = this.device.createBuffer({ label: 'webgpu-clip pixels', size: bytesPerRow * height, usage });
    try {
      submit(this.device, 'read pixels', (encoder) =>
        encoder.copyTextureToBuffer({ texture, origin: [x, y] }, { buffer, bytesPerRow }, [width, height]),
      );
      await buffer.mapAsync(Usage.MAP_READ);
      return [new Uint8Array(buffer.getMappedRange().slice(0)), bytesPerRow];
    } finally {
      buffer.destroy();
    }
  }
}
