import { Camera } from '../../wgsl/lib/camera.wgsl?layout';
import { FOOTPRINT, Level, MAX_LEVELS, Pyramid } from '../../wgsl/lib/pyramid.wgsl?layout';
import { cached } from '../base/cached.js';
import { floatsOf } from '../base/primitives.js';
import { type Allocation, Usage } from '../gpu/allocation.js';
import type { Dispatch } from '../gpu/kernel.js';
import type { Ring } from '../gpu/ring.js';
import { pack } from '../gpu/struct.js';
import type { Topology } from '../mesh/types.js';
import type { PyramidKernels } from './kernels.js';

/** The texels of all levels. A larger target gets larger tiles, so a resize needs no new buffer. */
const CAPACITY = 2 ** 17;
/** Words between uniform bindings, on default limits. */
const ALIGNMENT = 64;
const TEXTURE_BINDING = 4;

/** The step between the values of each depth format. That of floats is within the rounding of a box. */
const DEPTH_STEPS: Partial<Record<GPUTextureFormat, number>> = {
  depth16unorm: 1 / (2 ** 16 - 1),
  depth24plus: 1 / (2 ** 24 - 1),
  'depth24plus-stencil8': 1 / (2 ** 24 - 1),
  depth32float: 0,
  'depth32float-stencil8': 0,
};

/**
 * How far rasterized depths may stray from a box, as a multiple of its own range. A triangle's do by rounding, and a
 * line's are extrapolated to the pixels at its ends.
 */
const OVERSHOOT: Record<Topology, number> = { 'point-list': 0, 'line-list': 4, 'triangle-list': 1 / 16 };

/** How many pixels a primitive's samples may lie beyond its vertices: as these are snapped, and by half its width. */
const SPREAD: Record<Topology, number> = { 'point-list': 5 / 8, 'line-list': 5 / 8, 'triangle-list': 1 / 8 };

/** A `Camera` struct with its spread on this target. */
export function onTarget(camera: Float32Array, { width, height }: GPUTexture, topology: Topology): Float32Array {
  const result = camera.slice();
  result.set([(2 * SPREAD[topology]) / width, (2 * SPREAD[topology]) / height], Camera.spread);
  return result;
}

export function checkDepth(depth: GPUTexture, sampleCount: number): void {
  if (!depth?.createView) throw new TypeError('correct: depth must be a GPUTexture');
  if (!(depth.format in DEPTH_STEPS)) throw new TypeError(`correct: depth is ${depth.format}, not of a depth format`);
  if (!(depth.usage & TEXTURE_BINDING)) throw new TypeError('correct: depth needs GPUTextureUsage.TEXTURE_BINDING');
  if (depth.depthOrArrayLayers > 1) {
    throw new RangeError(`correct: depth has ${depth.depthOrArrayLayers} layers, but must have one`);
  }
  if (depth.sampleCount !== sampleCount) {
    throw new RangeError(`correct: depth has sampleCount ${depth.sampleCount}, but createOcclusion got ${sampleCount}`);
  }
}

interface Shape {
  /** The side, in pixels, of what a texel of level 0 covers. */
  readonly tile: number;
  readonly levels: readonly { width: number; height: number; first: number }[];
}

/** With the smallest even tile that fits. */
function shapeFor(depth: GPUTexture, tile = 2): Shape {
  const levels = [];
  let first = 0;
  for (let side = tile; ; side *= 2) {
    const [width, height] = [Math.ceil(depth.width / side), Math.ceil(depth.height / side)];
    levels.push({ width, height, first });
    first += width * height;
    if (Math.max(width, height) <= FOOTPRINT) break;
  }
  return first <= CAPACITY ? { tile, levels } : shapeFor(depth, tile + 2);
}

/** The farthest depths of a first pass. They serve the second phase of their frame, and the first of the next. */
export class DepthPyramid {
  /** Named as the passes name them. */
  readonly buffers: Readonly<Record<'pyramid' | 'farthest', GPUBuffer>>;
  readonly #reduceDepth = new WeakMap<GPUTexture, Dispatch>();
  /** For each level after the first. */
  readonly #reduceLevel: Dispatch[];

  constructor(
    allocation: Allocation,
    readonly kernels: PyramidKernels,
    readonly isReversed: boolean,
    readonly topology: Topology,
  ) {
    this.buffers = {
      pyramid: allocation.create('pyramid', Usage.UNIFORM, Pyramid.words),
      farthest: allocation.create('farthest depths', Usage.STORAGE, CAPACITY),
    };
    const numbers = new Uint32Array((MAX_LEVELS - 1) * ALIGNMENT).map((_, i) => 1 + Math.floor(i / ALIGNMENT));
    const buffer = allocation.upload('level numbers', Usage.UNIFORM, numbers);
    this.#reduceLevel = Array.from({ length: MAX_LEVELS - 1 }, (_, i) =>
      kernels.reduceLevel.bind({ ...this.buffers, levelNumber: { buffer, offset: i * ALIGNMENT * 4, size: 4 } }),
    );
  }

  /** Records what must come before the compute pass, and returns its share of that pass. */
  prepare(
    encoder: GPUCommandEncoder,
    ring: Ring,
    depth: GPUTexture,
    camera: Float32Array,
  ): (pass: GPUComputePassEncoder) => void {
    const shape = shapeFor(depth);
    ring.copy(encoder, this.#pack(shape, depth, camera), this.buffers.pyramid);
    const reduceDepth = cached(this.#reduceDepth, depth, () => {
      const view = depth.createView({ label: 'webgpu-clip depth', aspect: 'depth-only', mipLevelCount: 1 });
      return this.kernels.reduceDepth.bind({ ...this.buffers, depth: view });
    });
    const dispatches = [reduceDepth, ...this.#reduceLevel];
    return (pass) => shape.levels.forEach(({ width, height }, i) => dispatches[i](pass, width * height));
  }

  #pack({ tile, levels }: Shape, depth: GPUTexture, camera: Float32Array): Uint32Array {
    const words = pack(Pyramid, { tile, levelCount: levels.length });
    const floats = floatsOf(words);
    floats.set(camera, Pyramid.camera);
    floats.set([depth.width, depth.height], Pyramid.size);
    floats[Pyramid.direction] = this.isReversed ? -1 : 1;
    floats[Pyramid.depthStep] = DEPTH_STEPS[depth.format]!;
    floats[Pyramid.overshoot] = OVERSHOOT[this.topology];
    levels.forEach(({ width, height, first }, i) => {
      const at = Pyramid.levels + i * Level.words;
      words.set([width, height], at + Level.size);
      words[at + Level.first] = first;
    });
    return words;
  }
}
