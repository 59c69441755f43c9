import type { Clipper, Mesh } from '../core/types.js';
import type { DrawState } from '../render/types.js';
import { checkScalars } from '../state/arguments.js';
import type { FramebufferSize } from '../state/types.js';
import { topologyOf } from './assembly.js';
import type { Vertex } from './batch.js';
import { Renderer } from './renderer.js';
import { checkMesh } from './retained.js';
import { ContextState } from './state.js';
import type { Surface } from './surface.js';

/** An OpenGL context for geometry, clipping and depth. What is drawn appears when the running script ends. */
export class GlContext extends ContextState {
  /** Makes meshes for `drawMesh`, and has the context's `device`. It is destroyed with the context. */
  readonly clipper: Clipper;
  readonly #size: FramebufferSize;
  readonly #ownsDevice: boolean;
  /** Until `destroy`. */
  #renderer?: Renderer;
  #vertices: Vertex[] = [];
  #derived?: { key: string; state: DrawState };
  readonly #reads = new Set<Promise<unknown>>();

  /** @internal */
  constructor(clipper: Clipper, surface: Surface, ownsDevice: boolean, maxClipPlanes?: number) {
    super(surface.size, maxClipPlanes);
    this.clipper = clipper;
    this.#size = surface.size;
    this.#ownsDevice = ownsDevice;
    this.#renderer = new Renderer(clipper, surface);
  }

  override begin(mode: number): void {
    this.#rendererFor('begin');
    super.begin(mode);
  }

  /** Outside `begin` and `end` it does nothing. */
  vertex(x: number, y: number, z = 0, w = 1): void {
    checkScalars('vertex', { x, y, z, w });
    if (this.primitiveMode === undefined) return;
    this.#vertices.push({ position: [x, y, z, w], color: this.variables.get(this.CURRENT_COLOR) });
  }

  override end(): void {
    const mode = this.primitiveMode;
    const vertices = this.#vertices.splice(0);
    super.end();
    if (mode === undefined) return;
    this.#rendererFor('end').batchFor(topologyOf(mode), this.#currentState()).add(mode, vertices, this.#isFlat);
  }

  /**
   * Draws a mesh of any clipper on the context's device under the current state, with no upload. It takes its colours
   * from an attribute named `color`, or else has the current colour.
   */
  drawMesh(mesh: Mesh): void {
    const renderer = this.#rendererFor('drawMesh');
    checkMesh(mesh, this.clipper.device);
    if (!this.admits()) return;
    renderer.drawMesh(mesh, this.#isFlat, this.variables.get(this.CURRENT_COLOR), this.#currentState());
  }

  /** Takes the stencil and accumulation bits too, as OpenGL does where there are no such buffers. */
  clear(mask: number): void {
    const renderer = this.#rendererFor('clear');
    checkScalars('clear', { mask });
    const buffers = this.COLOR_BUFFER_BIT | this.DEPTH_BUFFER_BIT | this.STENCIL_BUFFER_BIT | this.ACCUM_BUFFER_BIT;
    if (this.admits(!(mask & ~buffers), this.INVALID_VALUE))
      renderer.clear(this.clearValues(mask), this.writableArea());
  }

  /** Submits what was drawn and shows it now, instead of when the running script ends. */
  flush(): void {
    const renderer = this.#rendererFor('flush');
    if (this.admits()) renderer.flush();
  }

  /** RGBA bytes as they are at the call, bottom row first. Zero outside the framebuffer, and empty on an error. */
  readPixels(x: number, y: number, width: number, height: number): Promise<Uint8Array<ArrayBuffer>> {
    return this.#read('readPixels', x, y, width, height);
  }

  /** Like `readPixels`, for window depths. */
  async readDepth(x: number, y: number, width: number, height: number): Promise<Float32Array<ArrayBuffer>> {
    return new Float32Array((await this.#read('readDepth', x, y, width, height)).buffer);
  }

  /** Frees the context and its clipper, and the device unless the caller gave it. Reads under way still finish. */
  destroy(): void {
    this.#renderer?.destroy();
    this.#renderer = undefined;
    this.clipper.destroy();
    if (this.#ownsDevice) void Promise.allSettled(this.#reads).then(() => this.clipper.device.destroy());
  }

  get #isFlat(): boolean {
    return this.variables.is(this.SHADE_MODEL, this.FLAT);
  }

  #rendererFor(call: string): Renderer {
    if (!this.#renderer) throw new Error(`${call}: the context was destroyed`);
    return this.#renderer;
  }

  /** The same object for as long as nothing changes. */
  #currentState(): DrawState {
    const key = `${this.variables.version} ${this.#size.width} ${this.#size.height}`;
    if (this.#derived?.key !== key) this.#derived = { key, state: this.drawState() };
    return this.#derived.state;
  }

  async #read(
    call: 'readPixels' | 'readDepth',
    ...area: [x: number, y: number, width: number, height: number]
  ): Promise<Uint8Array<ArrayBuffer>> {
    const renderer = this.#rendererFor(call);
    const box = this.rectangle(call, ...area);
    if (!box) return new Uint8Array();
    const read = renderer.read(call === 'readDepth' ? 'depth' : 'color', box);
    this.#reads.add(read);
    try {
      return await read;
    } finally {
      this.#reads.delete(read);
    }
  }
}
