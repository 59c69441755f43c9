// A primitive of any topology as three corners: a line or a point repeats its last. Needs `shape` and `indices`.

fn verticesOf(primitive: u32) -> vec3u {
  let at = primitive * shape.arity + min(vec3u(0, 1, 2), vec3u(shape.arity - 1));
  return vec3u(indices[at.x], indices[at.y], indices[at.z]);
}
