import type { Matrix } from '../base/matrix.js';

/** The render pass that the caps are drawn into. */
export interface CapsOptions {
  /** The format of the pass's one colour attachment, for the library's own shading. Give either this or `fragment`. */
  colorFormat?: GPUTextureFormat;
  /**
   * Your own code and targets, or `null` for a pass without colour. By location, the code may take `position: vec3f`
   * and then, with `@interpolate(flat, either)`, `normal: vec3f`, `plane: u32`, `part: u32`, `instance: u32` and
   * `color: vec3f`.
   */
  fragment?: GPUFragmentState | null;
  /** Of the groups from 0 on that `fragment` uses. Set them before `draw`, which takes the next group for itself. */
  bindGroupLayouts?: readonly GPUBindGroupLayout[];
  /** A format with depth and stencil, such as `'depth24plus-stencil8'`. The stencil must be zero, and is left so. */
  depthStencilFormat: GPUTextureFormat;
  /** Default 1. */
  sampleCount?: number;
  /** Default `'less'`. Reversed depth takes `'greater'`. */
  depthCompare?: GPUCompareFunction;
  /** As in a pipeline, for a shadow map. Both default to 0. */
  depthBias?: number;
  depthBiasSlopeScale?: number;
  /** RGB from 0 to 1, three numbers a part or an assembly's instance, or three for all. Default: a palette. */
  colors?: ArrayLike<number>;
}

export interface CapsDrawOptions {
  /** The matrix that takes the planes' space to WebGPU's clip space. The model matrix is that of the cut's encode. */
  viewProjection: Matrix;
  /** The viewport's size in pixels. */
  width: number;
  height: number;
  /** Whether to fill the caps. Default `true`. */
  fill?: boolean;
  /** The distance between hatch lines in pixels. Default 0: none. */
  hatch?: number;
  /** The outlines' width in pixels. Default 0: none. */
  outlineWidth?: number;
  /** RGB from 0 to 1. Default: black. */
  outlineColor?: ArrayLike<number>;
  /** How much a cap darkens as it turns from the camera, from 0 (default) to 1. */
  shading?: number;
}

export interface Caps {
  /** Draws the caps and outlines of the cut's latest encode. Call it after `cut.draw`; it sets its own pipelines. */
  draw(pass: GPURenderPassEncoder, options: CapsDrawOptions): void;
  /** Replaces the colours, at once, like `queue.writeTexture`. */
  setColors(colors: ArrayLike<number>): void;
  destroy(): void;
}
