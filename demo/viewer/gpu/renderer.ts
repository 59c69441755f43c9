import type { Cut } from 'webgpu-clip';
import type { Caps, CapsDrawOptions } from 'webgpu-clip/caps';
import type { Occlusion } from 'webgpu-clip/occlusion';
import type { Size } from '../camera/view.js';
import type { Layer } from './layer.js';
import type { Cutting, Material, Scene } from './scene.js';
import { SurfaceShader, type Raster, type StyleName } from './surface.js';
import { Target } from './target.js';

export interface Frame extends Cutting {
  raster: Raster;
  /** In CSS pixels. */
  size: Size & { pixelRatio: number };
  /** sRGB, three numbers an instance. */
  capColors: Float32Array;
  caps: boolean;
  hatching: boolean;
  outlines: boolean;
  edges: boolean;
  /** Whether to leave out what lies behind other parts. The picture is the same either way. */
  occlusion: boolean;
}

// In CSS pixels.
const HATCH_SPACING = 9;
const OUTLINE_WIDTH = 1.25;

const OUTLINE_COLOR = [0.09, 0.11, 0.15];
const CAP_SHADING = 0.2;

/** A draw whose pipelines are ready. */
type Draw = (pass: GPURenderPassEncoder) => void;

export class Renderer {
  readonly target: Target;
  readonly #surface: SurfaceShader;
  /** What each was last given, since a large model's colours are too many to write in every frame. */
  readonly #colorsOf = new WeakMap<Caps, Float32Array>();

  constructor(
    readonly device: GPUDevice,
    canvas: HTMLCanvasElement,
  ) {
    this.target = new Target(device, canvas);
    this.#surface = new SurfaceShader(this.target);
  }

  /** Clips and draws, at `resolution` times the screen's. Resolves to the milliseconds until the GPU was done. */
  async draw(scene: Scene, frame: Frame, resolution = 1): Promise<number> {
    const { device, target } = this;
    const { viewProjection, depthCompare } = frame.raster;
    const sides = [frame.size.width, frame.size.height];
    const scale = Math.min(
      frame.size.pixelRatio * resolution,
      device.limits.maxTextureDimension2D / Math.max(...sides),
    );
    const [width, height] = sides.map((side) => Math.max(1, Math.round(side * scale)));
    const look = {
      viewProjection,
      width,
      height,
      fill: frame.caps,
      hatch: frame.hatching ? HATCH_SPACING * scale : 0,
      outlineWidth: frame.outlines ? OUTLINE_WIDTH * scale : 0,
      outlineColor: OUTLINE_COLOR,
      shading: CAP_SHADING,
    };
    scene.clip(frame);
    const opaque = scene.surface?.opaque;
    const occlusion =
      frame.occlusion && opaque?.isEmpty === false
        ? opaque.occlusion({ depthCompare, sampleCount: target.formats.sampleCount })
        : undefined;
    const [culling, ...passes] = await Promise.all([
      occlusion,
      ...this.#passesOf(scene, frame, look, occlusion).map((draws) => Promise.all(draws)),
    ]);

    const start = performance.now();
    target.resize(width, height);
    // Again, since a question may have been asked about a later state meanwhile.
    scene.clip(frame);
    this.#surface.setCamera(frame.raster);
    const encoder = device.createCommandEncoder({ label: 'viewer frame' });
    passes.forEach((draws, index) => {
      const [isFirst, isLast] = [index === 0, index === passes.length - 1];
      if (isFirst) culling?.predict(encoder, { viewProjection });
      else culling?.correct(encoder, { depth: target.depth });
      const pass = target.beginPass(encoder, depthCompare === 'less' ? 1 : 0, { isFirst, isLast });
      for (const draw of draws) draw(pass);
      pass.end();
    });
    device.queue.submit([encoder.finish({ label: 'viewer frame' })]);
    await device.queue.onSubmittedWorkDone();
    return performance.now() - start;
  }

  /** The draws of each render pass, in order: what is opaque, and then what is blended over it. */
  #passesOf(scene: Scene, frame: Frame, look: CapsDrawOptions, occlusion?: Promise<Occlusion>): Promise<Draw>[][] {
    const { opaque, translucent, highlighted } = scene.surface ?? {};
    const cutDraws = (layer: Layer | undefined, ...styles: StyleName[]): Promise<Draw>[] => {
      if (!layer || layer.isEmpty) return [];
      const [materials, culling] = layer === opaque ? [scene.materials, occlusion] : [[{}]];
      return styles.flatMap((style) => materials.map((one) => this.#cutDraw(layer.cut, style, one, frame, culling)));
    };
    const capsDraws = (layer: Layer | undefined, change: Partial<CapsDrawOptions> = {}): Promise<Draw>[] =>
      !layer || layer.isEmpty ? [] : [this.#capsDraw(layer, { ...look, ...change }, frame)];

    // Without caps one sees into hollow parts. Their walls would flicker against their neighbours' if they did not yield.
    const surface = frame.caps ? cutDraws(opaque, 'solid') : cutDraws(opaque, 'front', 'back');
    const last = [
      ...surface,
      ...scene.plain.flatMap((layer) => cutDraws(layer, 'plain')),
      ...(frame.edges ? cutDraws(scene.creases, 'crease') : []),
      ...capsDraws(opaque, occlusion && { fill: false }),
      ...cutDraws(translucent, 'glass'),
      ...capsDraws(translucent, { fill: false }),
      ...cutDraws(highlighted, 'highlight', 'hiddenHighlight'),
    ];
    // Caps hide much of a cut model, so they go into the depth that the occlusion tests against.
    return occlusion ? [[...surface, ...capsDraws(opaque, { outlineWidth: 0 })], last] : [last];
  }

  async #cutDraw(
    cut: Cut,
    style: StyleName,
    material: Material,
    { raster }: Frame,
    occlusion?: Promise<Occlusion>,
  ): Promise<Draw> {
    const { baseColor, parts } = material;
    const [pipeline, source] = await Promise.all([
      this.#surface.pipeline(cut, style, raster, { isTextured: baseColor !== undefined }),
      occlusion ?? cut,
    ]);
    return (pass) => {
      pass.setPipeline(pipeline);
      this.#surface.bind(pass, baseColor);
      source.draw(pass, { parts });
    };
  }

  async #capsDraw(layer: Layer, options: CapsDrawOptions, { raster, capColors }: Frame): Promise<Draw> {
    const caps = await layer.caps({ ...this.target.formats, depthCompare: raster.depthCompare });
    return (pass) => {
      if (this.#colorsOf.get(caps) !== capColors) caps.setColors(capColors);
      this.#colorsOf.set(caps, capColors);
      caps.draw(pass, options);
    };
  }
}
