import type { Clipper } from '../core/types.js';
import type { Topology } from '../mesh/types.js';
import { Framebuffer } from '../render/framebuffer.js';
import { Rasterizer } from '../render/rasterizer.js';
import type { ClearValues, DrawState } from '../render/types.js';
import type { Rectangle } from '../state/window.js';
import { Batch } from './batch.js';
import { RetainedCuts, type RetainedMesh } from './retained.js';
import type { Surface } from './surface.js';

/** A batch is closed at this size, which bounds the memory that waits on the CPU. */
const BATCH_VERTICES = 2 ** 18;

/** Does the drawing that the context has validated, in order, and shows it when the running script ends. */
export class Renderer {
  readonly #clipper: Clipper;
  readonly #surface: Surface;
  readonly #rasterizer: Rasterizer;
  readonly #retained = new RetainedCuts();
  #batch?: Batch;
  /** Whether something was drawn that the surface does not show yet. */
  #dirty = false;

  constructor(clipper: Clipper, surface: Surface) {
    this.#clipper = clipper;
    this.#surface = surface;
    this.#rasterizer = new Rasterizer(new Framebuffer(clipper.device, surface.size));
  }

  /** The batch to add primitives to. */
  batchFor(topology: Topology, state: DrawState): Batch {
    this.#touch();
    if (this.#batch?.accepts(topology, state) && this.#batch.vertexCount < BATCH_VERTICES) return this.#batch;
    this.#closeBatch();
    return (this.#batch = new Batch(topology, state));
  }

  /** Submits at once, so that the caller may update, destroy or draw the mesh again, as OpenGL allows. */
  drawMesh(mesh: RetainedMesh, flat: boolean, rgba: readonly number[], state: DrawState): void {
    const [cut, color] = this.#retained.get(mesh, flat, rgba);
    this.#touch();
    this.#closeBatch();
    this.#rasterizer.draw(cut, color, state);
    this.#rasterizer.submit();
  }

  clear(values: ClearValues, area: Rectangle): void {
    this.#touch();
    this.#closeBatch();
    this.#rasterizer.clear(values, area);
  }

  read(attachment: 'color' | 'depth', area: Rectangle): Promise<Uint8Array<ArrayBuffer>> {
    this.#submit();
    return this.#fit().read(attachment, area);
  }

  flush(): void {
    if (!this.#dirty) return;
    this.#dirty = false;
    this.#submit();
    this.#surface.present(this.#fit());
    this.#retained.endFrame();
  }

  destroy(): void {
    this.#dirty = false;
    this.#batch = undefined;
    this.#rasterizer.destroy();
    this.#retained.destroy();
    this.#surface.release();
  }

  /** Comes before each change to the image. A microtask runs before the browser paints. */
  #touch(): void {
    this.#fit();
    if (!this.#dirty) queueMicrotask(() => this.flush());
    this.#dirty = true;
  }

  /** The framebuffer, at the surface's size. A new size gives a new, cleared one, as it does in WebGL. */
  #fit(): Framebuffer {
    const { size } = this.#surface;
    const old = this.#rasterizer.framebuffer;
    if (old.width === size.width && old.height === size.height) return old;
    const resized = new Framebuffer(old.device, size);
    this.#submit();
    old.destroy();
    return (this.#rasterizer.framebuffer = resized);
  }

  #closeBatch(): void {
    const batch = this.#batch;
    this.#batch = undefined;
    if (!batch?.vertexCount) return;
    const mesh = this.#clipper.createMesh(batch.meshOptions());
    try {
      const cut = this.#clipper.createCut(mesh, { space: 'clip' });
      this.#rasterizer.draw(cut, { location: 1, flat: false }, batch.state);
    } finally {
      this.#rasterizer.afterSubmit(() => mesh.destroy());
    }
  }

  #submit(): void {
    this.#closeBatch();
    this.#rasterizer.submit();
  }
}
