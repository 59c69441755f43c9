import { OWNER_COLUMNS } from '../../wgsl/draw-caps/draw.wgsl?layout';
import { checkFinite } from '../base/check.js';

const TEXTURE_USAGE = 2 | 4; // COPY_DST | TEXTURE_BINDING

/** Muted hues a golden angle apart, so that neighbours differ. */
const paletteColor = (owner: number, channel: number): number =>
  0.6 + 0.3 * Math.cos(0.4 + owner * 2.39996 - (channel * 2 * Math.PI) / 3);

/**
 * The colour and the part of each that can own a cap: the instances of an assembly, or the parts of a plain mesh. They
 * are in a texture, as a vertex shader may have no storage buffer.
 */
export class Owners {
  readonly texture: GPUTexture;

  constructor(
    readonly device: GPUDevice,
    readonly kind: 'parts' | 'instances',
    /** The part of each. */
    readonly parts: Uint32Array,
    colors?: ArrayLike<number>,
  ) {
    if (colors !== undefined) this.check('createCaps: colors', colors);
    const size = [Math.min(parts.length, OWNER_COLUMNS) || 1, Math.ceil(parts.length / OWNER_COLUMNS) || 1];
    const label = 'webgpu-clip cap colours';
    this.texture = device.createTexture({ label, size, format: 'rgba32float', usage: TEXTURE_USAGE });
    this.write(colors);
  }

  check(what: string, colors: ArrayLike<number>): void {
    const count = this.parts.length;
    if (colors?.length !== 3 && colors?.length !== count * 3) {
      throw new RangeError(
        `${what} has ${colors?.length} numbers, but ${count} ${this.kind} need ${count * 3}, or 3 for all`,
      );
    }
    checkFinite(what, colors);
  }

  write(colors?: ArrayLike<number>): void {
    const { texture } = this;
    const { width, height } = texture;
    const texels = new Float32Array(width * height * 4);
    this.parts.forEach((part, owner) => {
      for (let k = 0; k < 3; k++) {
        texels[owner * 4 + k] = colors ? colors[(owner * 3 + k) % colors.length] : paletteColor(owner, k);
      }
      texels[owner * 4 + 3] = part;
    });
    this.device.queue.writeTexture({ texture }, texels, { bytesPerRow: width * 16 }, [width, height]);
  }
}
