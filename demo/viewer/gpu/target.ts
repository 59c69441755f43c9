const SAMPLE_COUNT = 4;

/** A canvas with the multisampled colour, depth and stencil that are drawn for it. */
export class Target {
  readonly formats: { colorFormat: GPUTextureFormat; depthStencilFormat: GPUTextureFormat; sampleCount: number };
  readonly #context: GPUCanvasContext;
  #textures: GPUTexture[] = [];

  constructor(
    readonly device: GPUDevice,
    readonly canvas: HTMLCanvasElement,
  ) {
    const hasFloatDepth = device.features.has('depth32float-stencil8');
    this.formats = {
      colorFormat: navigator.gpu.getPreferredCanvasFormat(),
      depthStencilFormat: hasFloatDepth ? 'depth32float-stencil8' : 'depth24plus-stencil8',
      sampleCount: SAMPLE_COUNT,
    };
    this.#context = canvas.getContext('webgpu')!;
    this.#context.configure({ device, format: this.formats.colorFormat, alphaMode: 'premultiplied' });
  }

  resize(width: number, height: number): void {
    const [current] = this.#textures;
    if (current?.width === width && current.height === height) return;
    Object.assign(this.canvas, { width, height });
    for (const texture of this.#textures) texture.destroy();
    const { colorFormat, depthStencilFormat } = this.formats;
    this.#textures = [colorFormat, depthStencilFormat].map((format) =>
      this.device.createTexture({
        label: `viewer ${format}`,
        size: [width, height],
        format,
        sampleCount: SAMPLE_COUNT,
        usage:
          GPUTextureUsage.RENDER_ATTACHMENT | (format === depthStencilFormat ? GPUTextureUsage.TEXTURE_BINDING : 0),
      }),
    );
  }

  get depth(): GPUTexture {
    return this.#textures[1];
  }

  /** A frame's first pass begins on a transparent picture and a stencil of zero, and its last one shows the picture. */
  beginPass(
    encoder: GPUCommandEncoder,
    depthClearValue: number,
    { isFirst = true, isLast = true } = {},
  ): GPURenderPassEncoder {
    const [view, depthView] = this.#textures.map((texture) => texture.createView({ label: texture.label }));
    const resolveTarget = isLast ? this.#context.getCurrentTexture().createView({ label: 'viewer canvas' }) : undefined;
    const loadOp = isFirst ? 'clear' : 'load';
    const storeOp = isLast ? 'discard' : 'store';
    return encoder.beginRenderPass({
      label: 'viewer',
      colorAttachments: [{ view, resolveTarget, loadOp, storeOp }],
      depthStencilAttachment: {
        view: depthView,
        depthClearValue,
        depthLoadOp: loadOp,
        depthStoreOp: storeOp,
        stencilLoadOp: 'clear',
        stencilStoreOp: 'discard',
      },
    });
  }
}
