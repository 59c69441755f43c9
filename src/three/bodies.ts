// A glTF mesh with several materials loads as sibling meshes, none of which is closed. Their caps need them all.
import { Matrix4, type Object3D } from 'three/webgpu';
import type { Cutout } from './cutout.js';
import type { Member } from './member.js';

/** The members that bound one solid. The first lends the caps its material, and is what a ray hits there. */
export type Body = readonly Member[];

export const solidOf = (body: Body): Cutout => body[0].solid(body);

/** Whether open meshes are pieces of one surface: together they close, or at least close much of their holes. */
function fitTogether(fragments: Body): boolean {
  const { open, holeArea } = solidOf(fragments).source;
  return !open || holeArea < 0.75 * fragments.reduce((sum, fragment) => sum + solidOf([fragment]).source.holeArea, 0);
}

/** Tells which body a member belongs to. */
export class Bodies {
  readonly #identity = new Matrix4();
  readonly #found = new Map<Member, Body>();

  constructor(readonly members: ReadonlyMap<Object3D, Member>) {}

  /** The same array for all members of a body. Undefined if the member gets no caps. */
  of(member: Member): Body | undefined {
    if (!member.hasCaps) return undefined;
    if (!this.#found.has(member)) {
      const fragments = this.#isFragment(member) ? this.#fragmentsBeside(member) : [member];
      const joined = fragments.length > 1 && fitTogether(fragments);
      for (const fragment of fragments) this.#found.set(fragment, joined ? fragments : [fragment]);
    }
    return this.#found.get(member);
  }

  /** To be called when the scene may have changed. */
  forget(): void {
    this.#found.clear();
  }

  #isFragment(member: Member): boolean {
    return member.hasCaps && solidOf([member]).source.open && member.object.matrix.equals(this.#identity);
  }

  #fragmentsBeside({ object, settings }: Member): Member[] {
    return (object.parent?.children ?? [object])
      .flatMap((sibling) => this.members.get(sibling) ?? [])
      .filter((sibling) => sibling.settings === settings && this.#isFragment(sibling));
  }
}
