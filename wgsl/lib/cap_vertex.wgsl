// A corner of a triangle that marks or covers a cap.

// The planes take the other bits of a tag.
const MAX_BODIES = 1u << 26;

struct CapVertex {
  // In the space of the mesh or the assembly.
  position: vec3f,
  // Its plane's `number`, and its instance. Of a plain mesh, the part stands for the instance.
  tag: u32,
}

fn tagOf(plane: u32, owner: u32) -> u32 {
  return plane * MAX_BODIES + owner;
}

fn planeOfTag(tag: u32) -> u32 {
  return tag / MAX_BODIES;
}

fn ownerOfTag(tag: u32) -> u32 {
  return tag % MAX_BODIES;
}
