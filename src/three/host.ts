import type { Object3D, WebGPURenderer } from 'three/webgpu';
import type { Clipper } from '../types.js';
import { Bodies, type Body } from './bodies.js';
import { type Call, callOf, render } from './calls.js';
import { CapPainter } from './caps/painter.js';
import { drawnBy, hookBackend, type Pass } from './internals.js';
import type { Member } from './member.js';
import { Region } from './region.js';
import { formOf } from './spans.js';
import { checkSupported, naming } from './support.js';
import { Workshop } from './workshop.js';
import { wrap } from './wrap.js';

/** A pass that is being recorded, and the bodies whose caps it has. */
interface Recording {
  readonly pass: Pass;
  readonly capped: Set<Body>;
}

/** One outermost call of `renderer.render`, within which shadows and effects make others. */
interface Frame {
  readonly bodies: Bodies;
  /** The innermost is last. */
  readonly recordings: Recording[];
  error?: unknown;
}

/** Sits in one renderer for as long as it has clippings, and draws what remains of their members in place of them. */
export class Host {
  readonly members = new Map<Object3D, Member>();
  readonly workshop: Workshop;
  readonly #painter: CapPainter;
  #clippings = 0;
  #unhook: (() => void)[] = [];
  #frame?: Frame;

  constructor(
    readonly renderer: WebGPURenderer,
    clipper: Clipper,
  ) {
    this.workshop = new Workshop(clipper);
    this.#painter = new CapPainter(renderer);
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
      this.#painter.dispose();
    });
  }

  #hook(): (() => void)[] {
    return [
      wrap(this.renderer, 'render', (stock, ...args) => this.#render(() => stock(...args))),
      wrap(this.renderer, 'renderObject', (stock, ...args) => {
        const member = this.members.get(args[0]);
        // Outside a frame, `compileAsync` is asking, and nothing is drawn.
        if (member && this.#frame?.recordings.length)
          this.#draw(this.#frame, member, callOf(args), () => stock(...args));
        else stock(...args);
      }),
      ...hookBackend(this.renderer, {
        begin: (pass) => this.#frame?.recordings.push({ pass, capped: new Set() }),
        beforeSubmit: () => {
          this.workshop.submit();
          const recording = this.#frame?.recordings.pop();
          if (recording) this.#painter.finish(recording.pass);
        },
      }),
    ];
  }

  #render(stock: () => void): void {
    if (this.#frame) return stock();
    const frame: Frame = (this.#frame = { bodies: new Bodies(this.members), recordings: [] });
    try {
      this.workshop.hold(stock);
    } finally {
      this.#frame = undefined;
    }
    if (frame.error) throw frame.error;
  }

  /** An error leaves the object out, and waits for the frame to end: three.js does not survive one within a pass. */
  #draw(frame: Frame, member: Member, call: Call, drawWhole: () => void): void {
    let draws: (() => void)[] = [];
    try {
      const region = new Region(member.settings);
      draws = naming(member.object, () => {
        checkSupported(member.object);
        const body = frame.bodies.of(member);
        return [
          ...this.#surface(member, call, region, body, drawWhole),
          ...(body ? this.#caps(frame.recordings.at(-1)!, body, call, region) : []),
        ];
      });
    } catch (error) {
      frame.error ??= error;
    }
    for (const draw of draws) draw();
  }

  #surface(member: Member, call: Call, region: Region, body: Body | undefined, drawWhole: () => void): (() => void)[] {
    const { object } = member;
    const { scene, camera, geometry, material, group } = call;
    const form = formOf(object, (material.allowOverride && scene.overrideMaterial) || material);
    const cutout = member.surface(group, form);
    const remains = cutout.clip(region, cutout === body?.solid);
    if (typeof remains === 'string') return remains === 'all' ? [drawWhole] : [];

    const { placeholder } = cutout.source;
    const args = [this.renderer, scene, camera, geometry, material, group];
    const standIn = cutout.standIn(placeholder, {
      isLineSegments: form === 'strip' || form === 'segments',
      onBeforeRender: () => Reflect.apply(object.onBeforeRender, object, args),
      onAfterRender: () => Reflect.apply(object.onAfterRender, object, args),
    });
    const commands = drawnBy((encoder) => remains.draw(encoder));
    return [() => render(this.renderer, { ...call, object: standIn, geometry: placeholder, group: commands })];
  }

  #caps({ pass, capped }: Recording, body: Body, call: Call, region: Region): (() => void)[] {
    if (capped.has(body) || call.passId === 'backSide') return [];
    capped.add(body);
    const remains = body.solid.clip(region, true);
    return typeof remains === 'string' ? [] : [() => this.#painter.paint(pass, call, body, remains, region)];
  }
}
