import type { ClipArguments, RasterState } from '../state/types.js';
import type { Rectangle } from '../state/window.js';

/** What happens to a primitive after clipping, beyond what `ClipState` holds. */
export interface FragmentState {
  /** From the upper left, within the framebuffer. */
  readonly scissor: Rectangle;
  readonly cullMode: GPUCullMode | 'both';
  readonly depthCompare: GPUCompareFunction;
  readonly depthWriteEnabled: boolean;
  readonly blend?: GPUBlendComponent;
}

/** Everything that a draw obeys. It is plain data, so equal states have equal JSON. */
export interface DrawState {
  readonly clip: ClipArguments;
  readonly raster: RasterState;
  readonly fragment: FragmentState;
}

/** An attribute of the cut, by its shader location, or one RGBA colour for all of it. */
export type ColorSource = { readonly location: number; readonly flat: boolean } | { readonly rgba: readonly number[] };

/** What is left out is not cleared. */
export interface ClearValues {
  readonly color?: readonly number[];
  readonly depth?: number;
}
