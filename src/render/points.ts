import { product } from '../state/matrices.js';
import type { FramebufferSize, RasterState } from '../state/types.js';

/**
 * The same mapping through a viewport that covers the framebuffer. A point on the view volume's boundary is in, and its
 * pixel may lie just outside the viewport, where WebGPU would not draw it.
 */
export function withWholeViewport(raster: RasterState, { width, height }: FramebufferSize): RasterState {
  const [left, top, columns, rows, minDepth, maxDepth] = raster.viewport;
  const [x, y] = [(2 * left + columns) / width - 1, 1 - (2 * top + rows) / height];
  const shrink = [columns / width, 0, 0, 0, 0, rows / height, 0, 0, 0, 0, 1, 0, x, y, 0, 1];
  return { ...raster, matrix: product(shrink, raster.matrix), viewport: [0, 0, width, height, minDepth, maxDepth] };
}
