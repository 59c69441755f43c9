import { type Box3, Mesh } from 'three/webgpu';
import { cached } from '../../base/cached.js';
import { MeshCut } from '../../core/cut.js';
import type { Commands } from '../renderer/driver.js';
import type { Pool } from '../shapes/pool.js';
import { type Cutter, type Instance, isShown, worldMatrixOf } from './cutter.js';
import type { Region, Remains } from './region.js';

/** Cuts the one instance of a pool of one shape. */
export class MeshCutter implements Cutter {
  readonly space = new Mesh();
  #cut?: MeshCut;
  #whole?: MeshCut;
  #remains: Remains = 'none';
  readonly #fans = new Map<number, Commands>();

  constructor(
    readonly pool: Pool,
    readonly instances: readonly Instance[],
    readonly capped: boolean,
  ) {}

  encode(encoder: () => GPUCommandEncoder, region: Region): void {
    const [instance] = this.instances;
    const { mesh, poser } = this.pool;
    const matrix = worldMatrixOf(instance, this.space.matrixWorld);
    poser?.follow();
    this.#remains = isShown(instance) ? region.remainsOf(instance.shape.box, matrix) : 'none';
    if (instance.owner.copies) (this.#whole ??= new MeshCut(mesh, {})).encode(encoder());
    if (this.#remains !== 'some') {
      this.#cut?.destroy();
      this.#cut = undefined;
      return;
    }
    poser?.encode(encoder(), mesh);
    this.#cut ??= new MeshCut(mesh, { sections: this.capped });
    this.#cut.encode(encoder(), region.encodeOptions(matrix));
  }

  remainsOf(): Remains {
    return this.#remains;
  }

  drawCut(pass: GPURenderPassEncoder): void {
    this.#cut!.draw(pass);
  }

  drawWhole(pass: GPURenderPassEncoder): void {
    this.#whole!.draw(pass);
  }

  boxOf({ shape }: Instance): Box3 {
    return shape.box;
  }

  fansOf(_: Instance, id: number): Commands | undefined {
    const latest = (): ReturnType<MeshCut['latest']> => this.#cut!.latest('clip');
    if (!latest().output.contourPasses?.layers[latest().view.planeIds.indexOf(id)]?.length) return undefined;
    return cached(this.#fans, id, () => (pass) => {
      const { view, output } = latest();
      const [fans, offset] = output.contourPasses!.fans(view.planeIds.indexOf(id), 0);
      pass.setVertexBuffer(0, fans);
      pass.drawIndirect(output.contourPasses!.draws, offset);
    });
  }

  destroy(): void {
    this.#cut?.destroy();
    this.#whole?.destroy();
  }
}
