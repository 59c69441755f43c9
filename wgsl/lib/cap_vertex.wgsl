// A corner of a triangle that marks or covers a cap.

import package::lib::sizes::MAX_USER_PLANES;

struct CapVertex {
  position: vec3f,
  // Which cap it belongs to.
  cap: u32,
}

fn capOf(body: u32, plane: u32) -> u32 {
  return body * MAX_USER_PLANES + plane;
}

fn bodyOfCap(cap: u32) -> u32 {
  return cap / MAX_USER_PLANES;
}

fn planeOfCap(cap: u32) -> u32 {
  return cap % MAX_USER_PLANES;
}
