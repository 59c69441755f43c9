// For each.wgsl on a GPU.

const LANES = 64;

var<workgroup> total: u32;

// Most invocations may find nothing to do, and Direct3D makes an atomic load a write. So one asks for its workgroup.
fn countFor(lane: u32) -> u32 {
  if (lane == 0) {
    total = itemCount();
  }
  return workgroupUniformLoad(&total);
}
