// What reading a mesh as a solid finds out about each triangle.
export { FLIPPED, SHEET } from '../../wgsl/lib/solid.wgsl?layout';
