import { submit } from '../gpu/allocation.js';
import { COLOR_FORMAT, type Framebuffer, TextureUsage } from '../render/framebuffer.js';
import type { FramebufferSize } from '../state/types.js';

export type Canvas = HTMLCanvasElement | OffscreenCanvas;

/** Where finished frames go. */
export interface Surface {
  /** The size that the framebuffer should have now. */
  readonly size: FramebufferSize;
  present(framebuffer: Framebuffer): void;
  release(): void;
}

export const offScreen = (size: FramebufferSize): Surface => ({ size, present() {}, release() {} });

/** A canvas forgets its image after each frame and OpenGL does not, so the canvas is given a copy. */
export function onCanvas(canvas: Canvas, device: GPUDevice): Surface {
  const context = canvas.getContext('webgpu') as GPUCanvasContext | null;
  if (!context) throw new TypeError('createContext: canvas already has a context of another kind');
  const usage = TextureUsage.COPY_DST | TextureUsage.RENDER_ATTACHMENT;
  context.configure({ device, format: COLOR_FORMAT, usage, alphaMode: 'opaque' });
  return {
    size: canvas,
    present({ color, width, height }) {
      if (!width || !height) return;
      submit(device, 'present', (encoder) =>
        encoder.copyTextureToTexture({ texture: color }, { texture: context.getCurrentTexture() }, [width, height]),
      );
    },
    release: () => context.unconfigure(),
  };
}
