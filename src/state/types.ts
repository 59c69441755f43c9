/** In pixels. A canvas or a texture will do. */
export interface FramebufferSize {
  readonly width: number;
  readonly height: number;
}

export interface ClipStateOptions {
  /** `MAX_CLIP_PLANES`, 6 to 64. Default 64. */
  maxClipPlanes?: number;
  /** What the state draws into. Its size is read at each use, and the viewport covers it until `viewport` is called. */
  framebuffer?: FramebufferSize;
}

/** The arguments of a cut's `encode`. */
export interface ClipArguments {
  /** The enabled planes, in eye coordinates. */
  planes: number[][];
  /** The modelview matrix. */
  model: number[];
  /** The projection matrix. */
  viewProjection: number[];
  depthMode: 'zero-to-one' | 'negative-one-to-one';
  depthClip: boolean;
}

/** What makes a WebGPU render pass rasterize by OpenGL's rules. The image is upright: row 0 is OpenGL's top row. */
export interface RasterState {
  /** From OpenGL's clip coordinates to WebGPU's. Apply it after the projection. */
  matrix: number[];
  /** The arguments of `setViewport`. They lie within the framebuffer, and `matrix` makes up for what was trimmed. */
  viewport: [x: number, y: number, width: number, height: number, minDepth: number, maxDepth: number];
  /** For the pipeline's `primitive`. */
  frontFace: 'ccw' | 'cw';
  /** For the pipeline's `primitive`: `DEPTH_CLAMP`. It needs the feature `depth-clip-control`. */
  unclippedDepth: boolean;
}
