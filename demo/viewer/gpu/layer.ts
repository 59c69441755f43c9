import type { Clipper, Cut, EncodeOptions, MeshOptions } from 'webgpu-clip';
import { createCaps, type Caps, type CapsOptions } from 'webgpu-clip/caps';
import { Matrix3, Matrix4, Vector3 } from 'three';
import type { ModelInstance } from '../../files/model.js';
import type { Mask } from '../parts/tree.js';

/** The state of every node. */
export interface Arrangement extends Record<'hidden' | 'seeThrough' | 'uncut' | 'highlighted' | 'immaterial', Mask> {
  /** xyz by which each is moved. */
  offsets: Float64Array;
}

export interface Shapes {
  clipper: Clipper;
  options: MeshOptions;
  /** By the part that an instance names. */
  ranges: Map<number, { first: number; count: number }>;
  cuts: Cut[];
}

export interface LayerOptions {
  mesh: Shapes;
  instances: readonly ModelInstance[];
  /** Whether a node belongs in the layer. */
  shows(arrangement: Arrangement, node: number): boolean;
  sections?: boolean;
}

/** Cuts that questions may still be waiting for. */
const KEPT_CUTS = 8;

/** The instances of a mesh that are drawn in one way, baked into a mesh with a part for each instance. */
export class Layer {
  isEmpty = true;
  readonly #options: LayerOptions;
  readonly #caps = new WeakMap<Cut, Map<GPUCompareFunction | undefined, Promise<Caps>>>();
  readonly #baked: { shown: string; offsets: Float64Array; cut: Cut }[] = [];
  #arrangement!: Arrangement;
  #shown = '';

  constructor(options: LayerOptions) {
    this.#options = options;
  }

  get cut(): Cut {
    const [shown, { offsets }] = [this.#shown, this.#arrangement];
    const found = this.#baked.find((one) => one.shown === shown && one.offsets === offsets);
    if (found) return found.cut;
    if (this.#baked.length === KEPT_CUTS) this.#baked.shift()!.cut.mesh.destroy();
    this.#baked.push({ shown, offsets, cut: this.#bake() });
    return this.#baked.at(-1)!.cut;
  }

  arrange(arrangement: Arrangement): void {
    if (arrangement === this.#arrangement) return;
    const { instances, shows } = this.#options;
    this.#arrangement = arrangement;
    this.#shown = instances.map(({ node }) => Number(shows(arrangement, node))).join('');
    this.isEmpty = !this.#shown.includes('1');
  }

  encode(encoder: GPUCommandEncoder, options: EncodeOptions): void {
    this.cut.encode(encoder, options);
  }

  /** Made once for each depth test. They go with the cut. */
  caps(options: CapsOptions): Promise<Caps> {
    const { cut } = this;
    const made = this.#caps.get(cut) ?? this.#caps.set(cut, new Map()).get(cut)!;
    if (!made.has(options.depthCompare)) made.set(options.depthCompare, createCaps(cut, options));
    return made.get(options.depthCompare)!;
  }

  #bake(): Cut {
    const { mesh, instances, sections } = this.#options;
    const { positions, indices, attributes = {}, topology } = mesh.options;
    const channels = Object.entries({ position: { data: positions, size: 3 }, ...attributes });
    const values = channels.map((): number[] => []);
    const corners: number[] = [];
    const vector = new Vector3();
    const parts = instances.map(({ part, matrix, node }, instance) => {
      const first = corners.length;
      if (this.#shown[instance] === '0') return { first, count: 0 };
      const { x, y, z } = vector.fromArray(this.#arrangement.offsets, 3 * node);
      const placement = new Matrix4().makeTranslation(x, y, z).multiply(new Matrix4().fromArray(matrix));
      const turn = new Matrix3().getNormalMatrix(placement);
      const range = mesh.ranges.get(part)!;
      const own = indices!.slice(range.first, range.first + range.count);
      const renumbered = new Map<number, number>();
      for (const vertex of placement.determinant() < 0 ? own.reverse() : own) {
        if (!renumbered.has(vertex)) {
          renumbered.set(vertex, values[0].length / 3);
          channels.forEach(([name, { data, size }], channel) => {
            vector.fromArray(data, size * vertex);
            if (name === 'position') vector.applyMatrix4(placement);
            if (name === 'normal') vector.applyNormalMatrix(turn);
            values[channel].push(...vector.toArray().slice(0, size));
          });
        }
        corners.push(renumbered.get(vertex)!);
      }
      return { first, count: range.count };
    });
    const [[, position], ...rest] = channels.map(
      ([name, { size }], channel) => [name, { data: new Float32Array(values[channel]), size }] as const,
    );
    const baked = mesh.clipper.createMesh({
      topology,
      positions: position.data,
      indices: new Uint32Array(corners),
      attributes: Object.fromEntries(rest),
      parts,
      reorder: true,
    });
    mesh.cuts.push(mesh.clipper.createCut(baked, { sections }));
    return mesh.cuts.at(-1)!;
  }
}
