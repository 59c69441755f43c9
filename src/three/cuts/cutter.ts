import { Matrix4, Mesh, Vector3 } from 'three/webgpu';
import type { IndirectDraw } from '../../clip/types.js';
import { ClipperAssembly } from '../../core/assembly.js';
import { MeshCut } from '../../core/cut.js';
import type { Queue } from '../renderer/queue.js';
import type { Pool } from '../shapes/pool.js';
import type { Shape } from '../shapes/shape.js';
import { type Instance, isShown, type Owner, ownMatrixOf, worldMatrixOf } from './instance.js';
import { type Crossing, Outcome } from './outcome.js';
import type { Region, Remains } from './region.js';

/** An instance, and where it is cut. It has no cutter while its shape has no pool. */
export interface Placed<Of extends Owner = Owner> extends Instance<Of> {
  cutter?: Cutter;
  /** Its number in the cutter's assembly. */
  index: number;
}

/** Caps are computed in floats, so the assembly's origin follows its first instance once that is this many sizes away. */
const FARTHEST_FROM_ORIGIN = 256;

const [matrix, point] = [new Matrix4(), new Vector3()];

export const remainsOf = (instance: Placed): Remains => instance.cutter?.remainsOf(instance) ?? 'none';

/** Cuts instances of the shapes of one pool, as an assembly of the clipper. It answers for its last `encode`. */
export class Cutter {
  /** Its `matrixWorld` places the assembly: as their object is placed, if all instances have one, or else near them. */
  readonly space = new Mesh();
  readonly #onlyOwner?: Owner;
  /** What the assembly has of each instance. */
  readonly #matrices: Float64Array;
  readonly #visible: boolean[];
  #cut?: MeshCut;
  #outcome?: Outcome;
  /** What remains of a lone object that no plane crosses. It then has no cut, and takes no memory. */
  #uncut: Remains = 'none';

  constructor(
    readonly pool: Pool,
    readonly instances: readonly Placed[],
    readonly capped: boolean,
  ) {
    const [{ owner }] = instances;
    this.#onlyOwner = instances.every((instance) => instance.owner === owner) ? owner : undefined;
    this.#matrices = new Float64Array(16 * instances.length);
    this.#visible = instances.map(() => false);
    if (capped) pool.prepareCaps();
  }

  /** Calls `refuse` for an instance whose matrix an assembly cannot take, and leaves it out. */
  encode(queue: Queue, region: Region, refuse: (instance: Instance, error: Error) => void): void {
    const { mesh, poser, parts } = this.pool;
    this.#placeSpace();
    poser?.follow();
    if (this.instances.length === 1 && !this.instances[0].owner.copies) {
      const [lone] = this.instances;
      this.#uncut = isShown(lone) ? region.remainsOf(lone.shape.box, this.space.matrixWorld) : 'none';
      if (this.#uncut !== 'some') return this.destroy();
    }
    poser?.encode(queue.encoder, mesh);

    if (!this.#cut) {
      // The assembly sorts its instances by where they are at first.
      const instances = this.instances.map((instance) => ({
        part: parts.get(instance.shape)!,
        visible: false,
        matrix: this.#positionOf(instance),
      }));
      this.#cut = new MeshCut(mesh, { sections: this.capped, keepWinding: true }, new ClipperAssembly(mesh, instances));
      this.#visible.fill(false);
    }
    for (const instance of this.instances) {
      try {
        this.#follow(instance);
      } catch (error) {
        refuse(instance, error as Error);
      }
    }
    this.#cut.encode(queue.encoder, region.encodeOptions(this.space.matrixWorld));
    const encoded = this.#cut.latest('clip');
    if (encoded !== this.#outcome?.encoded) this.#outcome = new Outcome(mesh, encoded);
  }

  remainsOf({ index }: Placed): Remains {
    return this.#outcome?.remains[index] ?? this.#uncut;
  }

  /** What draws the rest of a crossed instance, in its shape's space. */
  drawsOf({ index }: Placed): readonly IndirectDraw[] {
    return this.#outcome!.draws.get(index) ?? [];
  }

  drawWhole(pass: GPURenderPassEncoder, shape: Shape, count: number): void {
    this.#outcome!.drawWhole(pass, this.pool.parts.get(shape)!, count);
  }

  /** In `space`. */
  crossingOf({ index, shape }: Placed, plane: number): Required<Crossing> | undefined {
    const crossing = this.#outcome!.crossingsOf(plane).get(index);
    return crossing && { fans: crossing.fans, box: crossing.box ?? shape.box };
  }

  destroy(): void {
    this.#cut?.assembly!.destroy();
    this.#cut = this.#outcome = undefined;
  }

  #placeSpace(): void {
    const { matrixWorld } = this.space;
    if (this.#onlyOwner) return void matrixWorld.copy(this.#onlyOwner.object.matrixWorld);
    const [first] = this.instances;
    const size = first.shape.box.getSize(point).length() * worldMatrixOf(first, matrix).getMaxScaleOnAxis();
    const centre = first.shape.box.getCenter(new Vector3()).applyMatrix4(matrix);
    const distance = centre.distanceTo(point.setFromMatrixPosition(matrixWorld));
    if (distance > FARTHEST_FROM_ORIGIN * size && distance < Infinity) matrixWorld.setPosition(centre);
  }

  /** Into `space`. */
  #matrixOf(instance: Instance): number[] {
    if (this.#onlyOwner) return ownMatrixOf(instance, matrix).elements;
    const { elements } = worldMatrixOf(instance, matrix);
    for (let k = 12; k < 15; k++) elements[k] -= this.space.matrixWorld.elements[k];
    return elements;
  }

  #positionOf(instance: Instance): number[] {
    const [x, y, z] = this.#matrixOf(instance)
      .slice(12)
      .map((value) => (Number.isFinite(Math.fround(value)) ? value : 0));
    return new Matrix4().makeTranslation(x, y, z).elements;
  }

  /** Tells the assembly what has changed. It runs for every instance in every frame. */
  #follow(instance: Placed): void {
    const { index } = instance;
    const assembly = this.#cut!.assembly!;
    const elements = isShown(instance) ? this.#matrixOf(instance) : undefined;
    let isSame = !!elements === this.#visible[index];
    for (let k = 0; elements && isSame && k < 16; k++) isSame = elements[k] === this.#matrices[16 * index + k];
    if (isSame) return;

    assembly.update(index, { visible: false });
    this.#visible[index] = false;
    // Scaling to nothing is the usual way to hide one copy.
    if (!elements || matrix.getMaxScaleOnAxis() === 0) return;
    assembly.update(index, { visible: true, matrix: elements });
    this.#visible[index] = true;
    this.#matrices.set(elements, 16 * index);
  }
}
