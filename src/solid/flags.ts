// What reading a mesh as a solid finds out about each triangle. The shaders need to know too, and define the flags.
import { FLIPPED, JOINT, REDUNDANT, SHEET } from '../../wgsl/lib/solid.wgsl?layout';

export { FLIPPED, JOINT, REDUNDANT, SHEET };

/** The flags for a mesh whose vertices have moved since it was read, so that shells may have come apart. */
export const withJointsOpen = (flags: Uint8Array): Uint8Array =>
  flags.map((own) => (own & JOINT ? own & FLIPPED : own));
