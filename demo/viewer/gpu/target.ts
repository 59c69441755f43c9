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
    this.#textures = [this.formats.colorFormat, this.formats.depthStencilFormat].map((format) =>
      this.device.createTexture({
        label: `viewer ${format}`,
        size: [width, height],
        format,
        sampleCount: SAMPLE_COUNT,
        usage: GPUTextureUsage.RENDER_ATTACHMENT,
      }),
    );
  }

  /** Begins a pass on a transparent picture and a stencil of zero. */
  beginPass(encoder: GPUCommandEncoder, depthClearValue: number): GPURenderPassEncoder {
    const [view, depthView, resolveTarget] = [...this.#textures, this.#context.getCurrentTexture()].map((texture) =>
      texture.createView({ label: texture.label || 'viewer canvas' }),
    );
    return encoder.beginRenderPass({
      label: 'viewer',
      colorAttachments: [{ view, resolveTarget, loadOp: 'clear', storeOp: 'discard' }],
      depthStencilAttachment: {
        view: depthView,
        depthClearValue,
        depthLoadOp: 'clear',
        depthStoreOp: 'discard',
        stencilLoadOp: 'clear',
        stencilStoreOp: 'discard',
      },
    });
  }
}
