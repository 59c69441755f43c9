// A glTF mesh with several materials loads as sibling meshes, none of which is closed. Their caps need them all.
import { cached } from '../../base/cached.js';
import { holeAreaOf, isOpen } from '../shapes/interior.js';
import type { Library } from '../shapes/library.js';
import type { Member, Placing } from './member.js';

/** Siblings are pieces of one surface if together they leave less than this share of their holes. */
const MOST_HOLES_LEFT = 0.75;

/** Undefined for a closed solid. */
function holesIn(library: Library, { shapes: [shape] }: Placing): number | undefined {
  const pool = library.poolOf(shape);
  return pool && isOpen(pool, shape) ? holeAreaOf(pool, shape) : undefined;
}

/** Gives each member its `pieces` and its `solid`. */
export function joinSolids(library: Library, members: Iterable<Member>): void {
  const siblings = new Map<string, Member[]>();
  for (const member of members) {
    const { object, ownSolid, triangles } = member;
    member.pieces = [member];
    member.solid = ownSolid;
    const isPiece = ownSolid && member.mayJoin && holesIn(library, ownSolid) !== undefined;
    const key = isPiece ? `${object.parent?.id} ${object.layers.mask} ${!triangles[0].posedBy}` : 'none';
    cached(siblings, key, (): Member[] => []).push(member);
  }

  // All are made before any is looked at, so that they get one pool.
  const joints = new Map<Member[], Placing>();
  for (const [key, pieces] of siblings) {
    const several = key !== 'none' && pieces.length > 1;
    const joint = pieces[0].jointSolid(several ? pieces.flatMap(({ triangles }) => triangles) : []);
    if (joint) joints.set(pieces, joint);
    for (const other of pieces.slice(1)) other.jointSolid([]);
  }
  for (const [pieces, joint] of joints) {
    const apart = pieces.reduce((sum, { ownSolid }) => sum + (holesIn(library, ownSolid!) ?? 0), 0);
    const together = holesIn(library, joint);
    if (together !== undefined && together >= MOST_HOLES_LEFT * apart) continue;
    for (const piece of pieces) Object.assign(piece, { pieces, solid: undefined });
    pieces[0].solid = joint;
  }
}
