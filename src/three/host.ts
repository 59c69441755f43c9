import type { Object3D, WebGPURenderer } from 'three/webgpu';
import type { Clipper } from '../core/types.js';
import { Bodies } from './bodies.js';
import { callOf } from './calls.js';
import { CapPainter } from './caps/painter.js';
import { Frame } from './frame.js';
import { hook } from './internals.js';
import type { Member } from './member.js';
import { checkRenderer } from './support.js';
import { Workshop } from './workshop.js';
import { wrap } from './wrap.js';

/** What the clippings of one renderer share. It is hooked into the renderer for as long as there are any. */
export class Host {
  readonly members = new Map<Object3D, Member>();
  readonly bodies = new Bodies(this.members);
  readonly workshop: Workshop;
  readonly painter: CapPainter;
  #clippings = 0;
  #unhook: (() => void)[] = [];
  #frame?: Frame;

  constructor(
    readonly renderer: WebGPURenderer,
    clipper: Clipper,
  ) {
    this.workshop = new Workshop(clipper);
    this.painter = new CapPainter(renderer);
  }

  retain(): void {
    this.#clippings++;
    if (!this.#unhook.length) this.#unhook = this.#hook();
  }

  release(): void {
    this.#clippings--;
    this.workshop.retire(() => {
      if (this.#clippings) return;
      for (const unhook of this.#unhook.splice(0)) unhook();
      this.painter.dispose();
    });
  }

  /** Returns the function that removes the member and frees it. */
  add(member: Member): () => void {
    this.members.set(member.object, member);
    this.bodies.forget();
    return () => {
      this.members.delete(member.object);
      this.bodies.forget();
      this.workshop.retire(() => member.dispose());
    };
  }

  #hook(): (() => void)[] {
    return [
      wrap(this.renderer, 'renderObject', (stock, ...args) => {
        // Outside a frame `compileAsync` is asking, and nothing is drawn.
        if (this.#frame) this.#frame.draw(callOf(args), () => stock(...args));
        else stock(...args);
      }),
      ...hook(this.renderer, {
        render: (stock) => this.#render(stock),
        begin: (pass) => this.#frame?.begin(pass),
        finish: () => this.#frame?.finish(),
      }),
    ];
  }

  #render(stock: () => void): void {
    if (this.#frame) return stock();
    checkRenderer(this.renderer);
    this.bodies.forget();
    const frame = (this.#frame = new Frame(this));
    try {
      this.workshop.hold(stock);
    } finally {
      this.#frame = undefined;
    }
    if (frame.error) throw frame.error;
  }
}
