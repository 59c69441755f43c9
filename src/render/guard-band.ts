// A cut between vertices 100,000 out is off by up to a hundredth of the viewport. At the viewport's own edge that leaves
// a bare strip. In a guard band around the viewport it is out of sight.
import type { Extent } from '../mesh/extent.js';
import { product } from '../state/matrices.js';
import type { ClipArguments } from '../state/types.js';
import type { DrawState } from './types.js';

/** In viewports. A power of two, so that scaling by it and back changes no bit. */
const BAND = 2;
/** A cut of an edge this long in clip coordinates is off by about 2⁻¹³: at w = 1, a quarter of a pixel in 4096. */
const LONGEST_EDGE = 2 ** 10;

/** Whether a mesh may have an edge too long to be cut at the viewport's own edge. */
export function needsGuardBand({ box, wRange }: Extent, { viewProjection, model }: ClipArguments): boolean {
  if (!box) return true;
  const matrix = product(viewProjection, model);
  const sizes = [box[4] - box[0], box[5] - box[1], box[6] - box[2], wRange[1] - wRange[0]];
  const span = (row: number): number => sizes.reduce((sum, size, k) => sum + size * Math.abs(matrix[k * 4 + row]), 0);
  return Math.max(span(0), span(1)) > LONGEST_EDGE;
}

/** The same state, with the sides that the compute passes clip to moved outwards. The viewport trims the rest. */
export function withGuardBand({ clip, raster, fragment }: DrawState): DrawState {
  const viewProjection = clip.viewProjection.map((value, i) => (i % 4 < 2 ? value / BAND : value));
  const matrix = raster.matrix.map((value, i) => (i < 8 ? value * BAND : value));
  return { clip: { ...clip, viewProjection }, raster: { ...raster, matrix }, fragment };
}
