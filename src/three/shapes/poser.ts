import { PosedVertex } from '../../../wgsl/three/pose.wgsl?layout';
import { checkBytes } from '../../base/check.js';
import type { Mesh } from '../../core/types.js';
import { Allocation, Usage, write } from '../../gpu/allocation.js';
import { computePass, type Dispatch, type Kernel } from '../../gpu/kernel.js';
import { POSED, Rig } from './rig.js';
import type { Shape } from './shape.js';

/** Poses a skinned or morphed shape in a compute pass, and hands the vertices to the clipper's mesh. */
export class Poser {
  readonly allocation: Allocation;
  readonly #posed: GPUBuffer;
  /** One for each of the shape's ranges. */
  readonly #rigs: { rig: Rig; pose: GPUBuffer; bones: GPUBuffer; dispatch: Dispatch }[];
  /** Whether the clipper's mesh has another pose than the rigs. */
  #stale = true;

  constructor(
    kernel: Kernel,
    readonly shape: Shape,
  ) {
    const { device } = kernel;
    let firstVertex = 0;
    const rigs = shape.sources.map(({ range, vertices }) => {
      const rig = new Rig(range.posedBy!, vertices, firstVertex);
      firstVertex += vertices.length;
      const bytes = Math.max(rig.offsets.byteLength, rig.rest.byteLength, firstVertex * PosedVertex.words * 4);
      checkBytes('posing it', bytes, device.limits.maxStorageBufferBindingSize, 'maxStorageBufferBindingSize');
      return rig;
    });
    const allocation = (this.allocation = new Allocation(device, 'clip'));
    this.#posed = allocation.create('posed vertices', Usage.STORAGE, shape.vertexCount * PosedVertex.words);
    this.#rigs = rigs.map((rig) => {
      const upload = (name: 'pose' | 'bones' | 'rest' | 'offsets'): GPUBuffer =>
        allocation.upload(name, Usage.STORAGE, rig[name]);
      const [pose, bones] = [upload('pose'), upload('bones')];
      const dispatch = kernel.bind({
        pose,
        bones,
        rest: upload('rest'),
        offsets: upload('offsets'),
        posed: this.#posed,
      });
      return { rig, pose, bones, dispatch };
    });
  }

  /** Fits the shape's box to the pose of now. */
  follow(): void {
    this.shape.box.makeEmpty();
    for (const { rig } of this.#rigs) if (rig.follow(this.shape.box)) this.#stale = true;
  }

  /** Records the work that gives `mesh` that pose, unless it has it. */
  encode(encoder: GPUCommandEncoder, mesh: Mesh): void {
    if (this.allocation.failure) throw this.allocation.failure;
    if (!this.#stale) return;
    this.#stale = false;
    computePass(encoder, 'pose', (pass) => {
      for (const { rig, pose, bones, dispatch } of this.#rigs) {
        write(this.allocation.device, pose, rig.pose);
        write(this.allocation.device, bones, rig.bones);
        dispatch(pass, rig.vertices.length);
      }
    });

    const posed = POSED.filter((name) => this.shape.layout.fields.some((field) => field.name === name));
    const { position, ...attributes } = Object.fromEntries(
      posed.map((name) => [
        name,
        { buffer: this.#posed, offset: PosedVertex[name] * 4, stride: PosedVertex.words * 4 },
      ]),
    );
    mesh.update({ positions: position, attributes }, encoder);
  }
}
