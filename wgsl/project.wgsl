// The transform to clip space, with the same bits wherever it is used. Needs `params`.

fn project(position: vec4f) -> vec4f {
  let p = pin(position - vec4f(params.origin, 0));
  let m = params.matrix;
  return pin(pin(m[0] * p.x) + pin(m[1] * p.y)) + pin(pin(m[2] * p.z) + pin(m[3] * p.w));
}
