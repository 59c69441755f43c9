// What holds for a whole encode, and the arithmetic that must give the same bits in every pass.

struct Params {
  // Subtracted from positions before use, so that a small mesh far away keeps its precision.
  origin: vec3f,
  // Always 0, which the compiler cannot know.
  zero: u32,
  // To clip space, from positions less `origin`.
  matrix: mat4x4f,
  // Tells a read which encode was the last to be submitted.
  serial: u32,
}

@group(0) @binding(0) var<uniform> params: Params;

// The identity. No compiler can fuse or reassociate across it, so every copy of a formula gives the same bits.
fn pin(value: vec4f) -> vec4f {
  return bitcast<vec4f>(bitcast<vec4u>(value) ^ vec4u(params.zero));
}

fn fromOrigin(position: vec4f) -> vec4f {
  return pin(position - vec4f(params.origin, 0));
}

fn toClipSpace(position: vec4f) -> vec4f {
  let p = fromOrigin(position);
  let m = params.matrix;
  return pin(pin(m[0] * p.x) + pin(m[1] * p.y)) + pin(pin(m[2] * p.z) + pin(m[3] * p.w));
}
