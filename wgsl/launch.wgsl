// Sizes the dispatches that take one invocation a segment.

@group(0) @binding(0) var<storage, read_write> contour: Contour;
@group(0) @binding(1) var<storage, read_write> segmentLaunch: array<u32, 3>;

@compute @workgroup_size(1)
fn main() {
  segmentLaunch = array((min(atomicLoad(&contour.count), arrayLength(&contour.segments)) + 63) / 64, 1, 1);
}
