// A glTF mesh with several materials loads as sibling meshes, none of which is closed. Their caps need them all.
import { Matrix4, type Object3D } from 'three/webgpu';
import type { Cutout } from './cutout.js';
import type { Member } from './member.js';

/** A solid that gets caps, and the member whose material they take. */
export interface Body {
  readonly owner: Member;
  readonly solid: Cutout;
}

const isOpen = (solid: Cutout): boolean => solid.source.mesh.stage.reading.openParts.size > 0;

/** Finds the bodies of members. It remembers what it found, so it must not outlive a change of the scene. */
export class Bodies {
  readonly #identity = new Matrix4();
  readonly #found = new Map<Member, Body | undefined>();

  constructor(readonly members: ReadonlyMap<Object3D, Member>) {}

  /** The members of one body get the same object. */
  of(member: Member): Body | undefined {
    if (!member.settings.caps) return undefined;
    if (!this.#found.has(member)) {
      const solid = member.solid();
      this.#found.set(member, solid && { owner: member, solid });
      if (this.#isFragment(member)) this.#join(member);
    }
    return this.#found.get(member);
  }

  #isFragment(member: Member): boolean {
    const solid = member.solid();
    return !!solid && isOpen(solid) && member.object.matrix.equals(this.#identity);
  }

  /** Makes one body of a fragment and those beside it, if together they are closed. */
  #join({ object, settings }: Member): void {
    const fragments = (object.parent?.children ?? [])
      .flatMap((sibling) => this.members.get(sibling) ?? [])
      .filter((sibling) => sibling.settings === settings && this.#isFragment(sibling));
    if (fragments.length < 2) return;
    const [owner] = fragments;
    const joint = { owner, solid: owner.jointSolid(fragments) };
    for (const fragment of fragments) {
      this.#found.set(fragment, isOpen(joint.solid) ? { owner: fragment, solid: fragment.solid()! } : joint);
    }
  }
}
