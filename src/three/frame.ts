import type { Material } from 'three/webgpu';
import { cached } from '../base/cached.js';
import { type Cap, capsOf, type Look } from './caps/cap.js';
import type { CapPainter } from './caps/painter.js';
import { remainsOf } from './cuts/cutter.js';
import { Region } from './cuts/region.js';
import { drawSurface } from './draw/surfaces.js';
import { type Call, ignoresOrder, isOwnMaterial, shownMaterial } from './renderer/calls.js';
import type { Driver } from './renderer/driver.js';
import type { Pass } from './renderer/internals.js';
import type { Member } from './scene/member.js';
import type { Model } from './scene/model.js';
import { formOf, groupsOf } from './shapes/ranges.js';

/** A pass that is open. */
interface Recording {
  readonly pass: Pass;
  /** The members whose caps are drawn or waiting, with the materials. */
  readonly capped: Map<Member, Material[]>;
  /** Caps wait for others in their plane, until something comes that must be drawn after them. */
  waiting: Cap[];
  /** If all that wait are blended, and lie in front of all else of one model, that model. */
  frontOf?: Model;
}

/** How the pass of a call draws the caps that `leader` has. */
export function lookOfCaps(painter: CapPainter, call: Call, { caps, object }: Member): Look {
  if (typeof caps === 'object') return painter.lookFor(call, caps, 'given');
  const [, material] = groupsOf(object).find(([, each]) => each.visible && formOf(object, each) === 'triangles') ?? [];
  return painter.lookFor(call, material ?? call.material, 'own');
}

/** One outermost render pass, with the passes that shadows and effects open within it. */
export class Frame {
  /** The innermost is last. */
  readonly #recordings: Recording[] = [];
  /** The models that are cut for this frame. One whose settings are not valid has no region, and is left out. */
  readonly #regions = new Map<Model, Region | null>();

  constructor(
    readonly driver: Driver,
    readonly painter: CapPainter,
  ) {}

  get isOpen(): boolean {
    return this.#recordings.length > 0;
  }

  has(pass: Pass): boolean {
    return this.#recordings.some((recording) => recording.pass === pass);
  }

  begin(pass: Pass): void {
    this.#recordings.push({ pass, capped: new Map(), waiting: [] });
  }

  /** Stands in for `renderObject`. `model` is the one that the object is in. */
  draw(call: Call, model?: Model): void {
    const recording = this.#recordings.at(-1)!;
    const mustFollowCaps = recording.waiting.length && !ignoresOrder(call.material);
    if (mustFollowCaps && !(model && model === recording.frontOf)) this.#paint(recording);
    if (!model) return this.driver.draw(call);

    const region = this.#regionOf(model);
    if (!region) return;
    const member = model.members.get(call.object)!;
    const surface = model.surfaceOf(member, call.group, formOf(member.object, shownMaterial(call)), region);
    const refusal = surface && drawSurface(this.driver, call, surface.instances);
    if (refusal && isOwnMaterial(call.object, shownMaterial(call))) member.refuse(call.material, refusal);
    if (!surface || refusal) model.drawByPixel(call);
    if (!member.reason && !this.driver.trouble && call.passId !== 'backSide')
      this.#addCaps(recording, call, member, model, region);
  }

  /** Completes the innermost pass, and submits what must run before it. */
  finish(): void {
    const recording = this.#recordings.at(-1)!;
    try {
      this.#paint(recording);
      this.driver.queue.submit();
      this.painter.masks.finish(recording.pass);
    } finally {
      this.#recordings.pop();
    }
  }

  #regionOf(model: Model): Region | null {
    if (!this.#regions.has(model)) {
      this.#regions.set(model, null);
      const region = new Region(model.settings);
      model.encode(region);
      this.#regions.set(model, region);
    }
    return this.#regions.get(model)!;
  }

  #addCaps(recording: Recording, call: Call, { pieces: [leader] }: Member, model: Model, region: Region): void {
    const crossed = leader.solid?.instances.filter((instance) => remainsOf(instance) === 'some');
    if (!crossed?.length || leader.reason) return;
    const look = lookOfCaps(this.painter, call, leader);
    const materials = cached(recording.capped, leader, (): Material[] => []);
    if (materials.includes(look.material)) return;
    materials.push(look.material);

    const caps = crossed.flatMap((instance) => capsOf(instance, call, look, region, recording.pass));
    if (call.object.occlusionTest) return this.painter.paint(recording.pass, caps, true);
    // A camera that sees a cap of a convex region is outside it, so nothing that remains is in front of the cap.
    const isInFront = !ignoresOrder(look.material) && !look.fromBehind && !region.keepOutside;
    recording.frontOf = isInFront && (!recording.waiting.length || recording.frontOf === model) ? model : undefined;
    for (const cap of caps) recording.waiting.push(cap);
  }

  #paint(recording: Recording): void {
    this.painter.paint(recording.pass, recording.waiting.splice(0));
  }
}
