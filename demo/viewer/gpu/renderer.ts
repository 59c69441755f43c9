import type { Cut, EncodeOptions } from 'webgpu-clip';
import type { Size } from '../camera/view.js';
import type { Scene } from './scene.js';
import { SurfaceShader, type Raster, type StyleName } from './surface.js';
import { Target } from './target.js';

export interface Frame {
  clipping: EncodeOptions;
  raster: Raster;
  /** In CSS pixels. */
  size: Size & { pixelRatio: number };
  /** sRGB, three numbers a part. */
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

function drawsOf(scene: Scene, { caps, edges }: Frame): [Cut, StyleName][] {
  // Without caps one sees into hollow parts. Their walls would flicker against their neighbours' if they did not yield.
  const surfaceStyles: StyleName[] = caps ? ['solid'] : ['front', 'back'];
  const draws = scene.cuts.flatMap((cut) =>
    (cut === scene.surface ? surfaceStyles : ['plain' as const]).map((style): [Cut, StyleName] => [cut, style]),
  );
  return edges && scene.creases ? [...draws, [scene.creases, 'crease']] : draws;
}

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
    const { viewProjection, depthCompare } = frame.raster;
    const draws = drawsOf(scene, frame);
    const [caps, pipelines] = await Promise.all([
      scene.caps({ ...target.formats, depthCompare }),
      Promise.all(draws.map(([cut, style]) => this.#surface.pipeline(cut, style, frame.raster))),
    ]);

    const start = performance.now();
    const sides = [frame.size.width, frame.size.height];
    const scale = Math.min(
      frame.size.pixelRatio * resolution,
      device.limits.maxTextureDimension2D / Math.max(...sides),
    );
    const [width, height] = sides.map((side) => Math.max(1, Math.round(side * scale)));
    target.resize(width, height);
    scene.clip(frame.clipping);
    caps?.setColors(frame.capColors);

    const encoder = device.createCommandEncoder({ label: 'viewer frame' });
    const pass = target.beginPass(encoder, depthCompare === 'less' ? 1 : 0);
    this.#surface.setCamera(pass, frame.raster);
    draws.forEach(([cut], index) => {
      pass.setPipeline(pipelines[index]);
      cut.draw(pass);
    });
    caps?.draw(pass, {
      viewProjection,
      width,
      height,
      fill: frame.caps,
      hatch: frame.hatching ? HATCH_SPACING * scale : 0,
      outlineWidth: frame.outlines ? OUTLINE_WIDTH * scale : 0,
      outlineColor: OUTLINE_COLOR,
      shading: CAP_SHADING,
    });
    pass.end();
    device.queue.submit([encoder.finish({ label: 'viewer frame' })]);
    await device.queue.onSubmittedWorkDone();
    return performance.now() - start;
  }
}
