// What reading a mesh as a solid finds out about each triangle. The shaders need to know too, and define the flags.
export { FLIPPED, JOINT, REDUNDANT, SHEET } from '../../wgsl/lib/solid.wgsl?layout';
