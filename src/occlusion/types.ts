import type { Matrix } from '../base/matrix.js';
import type { DrawOptions, IndirectDraw } from '../clip/types.js';

/** Both must be those of the pipelines that draw the cut. */
export interface OcclusionOptions {
  /** 1 (default) or 4. */
  sampleCount?: number;
  /** Default `'less'`. `'greater'` and `'greater-equal'` mean reversed depth. */
  depthCompare?: 'less' | 'less-equal' | 'greater' | 'greater-equal';
}

export interface PredictOptions {
  /** What the vertex shader applies after the encode's `model`. Depth runs from 0 to 1. */
  viewProjection: Matrix;
}

export interface CorrectOptions {
  /** The depth attachment of the first pass, which must store it. It needs `TEXTURE_BINDING` usage. */
  depth: GPUTexture;
}

/** Draws one view of a cut in two passes, and leaves out what cannot be seen in it. For opaque geometry. */
export interface Occlusion {
  /** After `cut.encode`: chooses what was seen in the last frame. */
  predict(encoder: GPUCommandEncoder, options: PredictOptions): void;
  /** After the first pass: chooses what that missed. */
  correct(encoder: GPUCommandEncoder, options: CorrectOptions): void;
  /** In place of `cut.draw`: draws what the last `predict` or `correct` chose. */
  draw(pass: GPURenderPassEncoder, options?: DrawOptions): void;
  /** What `draw` would bind and draw, for an engine that issues its own draws. They count as drawn. */
  draws(options?: DrawOptions): readonly IndirectDraw[];
  /** How many primitives the two passes of the last submitted frame drew. */
  count(): Promise<number>;
  /** Destroying the cut does this too. */
  destroy(): void;
}
