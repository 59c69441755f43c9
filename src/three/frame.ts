import { cached } from '../base/cached.js';
import type { MeshCut } from '../core/cut.js';
import { type Body, solidOf } from './bodies.js';
import { type Call, ignoresOrder, render } from './calls.js';
import type { CapJob } from './caps/painter.js';
import type { Cutout, Remains } from './cutout.js';
import type { Host } from './host.js';
import { drawnBy, type Pass } from './internals.js';
import type { Member } from './member.js';
import { Region, type Settings } from './region.js';
import { formOf } from './spans.js';
import { checkSupported, naming } from './support.js';

/** A pass that is open. */
interface Recording {
  readonly pass: Pass;
  /** The bodies whose caps are drawn or waiting. */
  readonly capped: Set<Body>;
  /** Caps wait for others in their plane, until something comes that must be drawn after them. */
  readonly waiting: CapJob[];
}

interface Clipped {
  readonly surface: Cutout;
  readonly remains: Remains;
  readonly caps?: CapJob;
}

/** One outermost call of `renderer.render`, with the passes that shadows and effects open within it. */
export class Frame {
  /** Why an object was left out. It is thrown after the frame, as three.js does not survive an error within a pass. */
  error?: unknown;
  /** The innermost is last. */
  readonly #recordings: Recording[] = [];
  readonly #regions = new Map<Settings, Region>();

  constructor(readonly host: Host) {}

  begin(pass: Pass): void {
    this.#recordings.push({ pass, capped: new Set(), waiting: [] });
  }

  /** Stands in for `renderObject`. */
  draw(call: Call, drawWhole: () => void): void {
    const recording = this.#recordings.at(-1);
    if (recording?.waiting.length && !ignoresOrder(call.material)) this.#paintCaps(recording);
    const member = this.host.members.get(call.object);
    if (!member || !recording) return drawWhole();

    const result = this.#attempt(member, (region) => this.#clip(member, call, region, recording.capped));
    if (!result) return;
    const { surface, remains, caps } = result;
    if (remains === 'all') drawWhole();
    else if (remains !== 'none') this.#drawCut(call, surface, remains);
    if (caps) recording.waiting.push(caps);
  }

  /** Completes the innermost pass, and submits what must run before it. */
  finish(): void {
    const recording = this.#recordings.at(-1)!;
    this.#paintCaps(recording);
    this.#recordings.pop();
    this.host.workshop.submit();
    this.host.painter.finish(recording.pass);
  }

  #attempt<Result>({ object, settings }: Member, work: (region: Region) => Result): Result | undefined {
    try {
      const region = cached(this.#regions, settings, () => new Region(settings));
      return naming(object, () => work(region));
    } catch (error) {
      this.error ??= error;
      return undefined;
    }
  }

  /** Records the cuts that a call needs: of its surface, and of its body unless that has caps in this pass already. */
  #clip(member: Member, call: Call, region: Region, capped: Set<Body>): Clipped {
    const { scene, material, group, passId } = call;
    checkSupported(member.object);
    const shown = (material.allowOverride && scene.overrideMaterial) || material;
    const surface = member.surface(group, formOf(member.object, shown));
    const body = this.host.bodies.of(member);
    const isWholeBody = body?.length === 1 && !group;
    const remains = surface.clip(region, isWholeBody);
    if (!body || capped.has(body) || passId === 'backSide') return { surface, remains };

    capped.add(body);
    const solid = solidOf(body);
    const cut = solid === surface ? remains : solid.clip(region, true);
    return { surface, remains, caps: typeof cut === 'string' ? undefined : { call, solid, cut, region } };
  }

  #drawCut(call: Call, surface: Cutout, cut: MeshCut): void {
    const { renderer } = this.host;
    const { object, scene, camera, geometry, material, group } = call;
    const { placeholder, recipe } = surface.source;
    const args = [renderer, scene, camera, geometry, material, group];
    const standIn = surface.standIn(placeholder, {
      isLineSegments: recipe.form === 'strip' || recipe.form === 'segments',
      onBeforeRender: () => Reflect.apply(object.onBeforeRender, object, args),
      onAfterRender: () => Reflect.apply(object.onAfterRender, object, args),
    });
    render(renderer, { ...call, object: standIn, geometry: placeholder, group: drawnBy((pass) => cut.draw(pass)) });
  }

  #paintCaps({ pass, waiting }: Recording): void {
    this.host.painter.paint(pass, waiting.splice(0));
  }
}
