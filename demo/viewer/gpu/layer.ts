import type { Assembly, Cut, EncodeOptions, Mesh } from 'webgpu-clip';
import { createCaps, type Caps, type CapsOptions } from 'webgpu-clip/caps';
import { createOcclusion, type Occlusion } from 'webgpu-clip/occlusion';
import type { ModelInstance } from '../../files/model.js';
import type { Mask } from '../parts/tree.js';

/** The state of every node. */
export interface Arrangement extends Record<'hidden' | 'seeThrough' | 'uncut' | 'highlighted' | 'immaterial', Mask> {
  /** xyz by which each is moved. */
  offsets: Float64Array;
}

export interface DepthTest {
  depthCompare: 'less' | 'greater';
  sampleCount: number;
}

export interface LayerOptions {
  mesh: Mesh;
  instances: readonly ModelInstance[];
  /** Whether a node belongs in the layer. */
  shows(arrangement: Arrangement, node: number): boolean;
  sections?: boolean;
}

/** Where a matrix, given column by column, has its translation. */
const TRANSLATION = 12;

function movedMatrix({ matrix, node }: ModelInstance, { offsets }: Arrangement): number[] {
  const moved = [...matrix];
  for (let axis = 0; axis < 3; axis++) moved[TRANSLATION + axis] += offsets[3 * node + axis];
  return moved;
}

/**
 * The instances of a mesh that are drawn in one way, as an assembly with its cut. Every layer lists all instances and
 * hides the others, so that an instance has one index everywhere. It takes no GPU memory until it is first used.
 */
export class Layer {
  isEmpty = true;
  readonly #options: LayerOptions;
  readonly #caps = new Map<GPUCompareFunction | undefined, Promise<Caps>>();
  readonly #occlusions = new Map<GPUCompareFunction, Promise<Occlusion>>();
  #arrangement!: Arrangement;
  #made?: { assembly: Assembly; cut: Cut; arrangement: Arrangement };

  constructor(options: LayerOptions) {
    this.#options = options;
  }

  get cut(): Cut {
    return (this.#made ??= this.#make()).cut;
  }

  /** Takes effect at the next `encode`. */
  arrange(arrangement: Arrangement): void {
    if (arrangement === this.#arrangement) return;
    const { instances, shows } = this.#options;
    this.#arrangement = arrangement;
    this.isEmpty = !instances.some(({ node }) => shows(arrangement, node));
  }

  encode(encoder: GPUCommandEncoder, options: EncodeOptions): void {
    this.#update();
    this.cut.encode(encoder, options);
  }

  /** Made once for each depth test. They go with the cut. */
  caps(options: CapsOptions): Promise<Caps> {
    if (!this.#caps.has(options.depthCompare)) this.#caps.set(options.depthCompare, createCaps(this.cut, options));
    return this.#caps.get(options.depthCompare)!;
  }

  /** Likewise. */
  occlusion(test: DepthTest): Promise<Occlusion> {
    const { depthCompare } = test;
    if (!this.#occlusions.has(depthCompare)) this.#occlusions.set(depthCompare, createOcclusion(this.cut, test));
    return this.#occlusions.get(depthCompare)!;
  }

  #placement(instance: ModelInstance): { matrix: number[]; visible: boolean; clipped: boolean } {
    const arrangement = this.#arrangement;
    return {
      matrix: movedMatrix(instance, arrangement),
      visible: this.#options.shows(arrangement, instance.node),
      clipped: !arrangement.uncut[instance.node],
    };
  }

  #make(): { assembly: Assembly; cut: Cut; arrangement: Arrangement } {
    const { mesh, instances, sections } = this.#options;
    const placed = instances.map((instance) => ({ part: instance.part, ...this.#placement(instance) }));
    const assembly = mesh.clipper.createAssembly(mesh, placed);
    return { assembly, cut: mesh.clipper.createCut(assembly, { sections }), arrangement: this.#arrangement };
  }

  /** Updates only the instances that differ, so that a layer which a change does not concern is not cut again. */
  #update(): void {
    const [made, now] = [this.#made, this.#arrangement];
    if (!made || made.arrangement === now) return;
    const { instances, shows } = this.#options;
    const before = made.arrangement;
    instances.forEach((instance, index) => {
      const { node } = instance;
      const isShown = shows(now, node);
      const hasChanged = before.offsets !== now.offsets || before.uncut[node] !== now.uncut[node];
      if (isShown !== shows(before, node) || (isShown && hasChanged))
        made.assembly.update(index, this.#placement(instance));
    });
    made.arrangement = now;
  }
}
