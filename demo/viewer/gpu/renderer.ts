import type { Cut } from 'webgpu-clip';
import type { CapsDrawOptions } from 'webgpu-clip/caps';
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
    const sides = [frame.size.width, frame.size.height];
    const scale = Math.min(
      frame.size.pixelRatio * resolution,
      device.limits.maxTextureDimension2D / Math.max(...sides),
    );
    const [width, height] = sides.map((side) => Math.max(1, Math.round(side * scale)));
    scene.clip(frame);
    const draws = await Promise.all(
      this.#drawsOf(scene, frame, {
        viewProjection: frame.raster.viewProjection,
        width,
        height,
        fill: frame.caps,
        hatch: frame.hatching ? HATCH_SPACING * scale : 0,
        outlineWidth: frame.outlines ? OUTLINE_WIDTH * scale : 0,
        outlineColor: OUTLINE_COLOR,
        shading: CAP_SHADING,
      }),
    );

    const start = performance.now();
    target.resize(width, height);
    // Again, since a question may have been asked about a later state meanwhile.
    scene.clip(frame);
    this.#surface.setCamera(frame.raster);
    const encoder = device.createCommandEncoder({ label: 'viewer frame' });
    const pass = target.beginPass(encoder, frame.raster.depthCompare === 'less' ? 1 : 0);
    for (const draw of draws) draw(pass);
    pass.end();
    device.queue.submit([encoder.finish({ label: 'viewer frame' })]);
    await device.queue.onSubmittedWorkDone();
    return performance.now() - start;
  }

  /** In order: what is opaque, and then what is blended over it. */
  #drawsOf(scene: Scene, frame: Frame, look: CapsDrawOptions): Promise<Draw>[] {
    const draws: Promise<Draw>[] = [];
    const add = (layer: Layer | undefined, styles: StyleName[], materials: Material[] = [{}]): void => {
      if (!layer || layer.isEmpty) return;
      for (const style of styles) draws.push(...materials.map((one) => this.#cutDraw(layer.cut, style, one, frame)));
    };
    const addCaps = (layer: Layer | undefined, options: CapsDrawOptions): void => {
      if (layer && !layer.isEmpty) draws.push(this.#capsDraw(layer, options, frame));
    };

    const { opaque, translucent, highlighted } = scene.surface ?? {};
    // Without caps one sees into hollow parts. Their walls would flicker against their neighbours' if they did not yield.
    add(opaque, frame.caps ? ['solid'] : ['front', 'back'], scene.materials);
    for (const layer of scene.plain) add(layer, ['plain']);
    if (frame.edges) add(scene.creases, ['crease']);
    addCaps(opaque, look);
    add(translucent, ['glass']);
    addCaps(translucent, { ...look, fill: false });
    add(highlighted, ['highlight', 'hiddenHighlight']);
    return draws;
  }

  async #cutDraw(cut: Cut, style: StyleName, { baseColor, parts }: Material, { raster }: Frame): Promise<Draw> {
    const pipeline = await this.#surface.pipeline(cut, style, raster, { isTextured: baseColor !== undefined });
    return (pass) => {
      pass.setPipeline(pipeline);
      this.#surface.bind(pass, baseColor);
      cut.draw(pass, { parts });
    };
  }

  async #capsDraw(layer: Layer, options: CapsDrawOptions, { raster, capColors }: Frame): Promise<Draw> {
    const caps = await layer.caps({ ...this.target.formats, depthCompare: raster.depthCompare });
    return (pass) => {
      if (options.fill) caps.setColors(capColors);
      caps.draw(pass, options);
    };
  }
}
