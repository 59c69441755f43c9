// A primitive of any topology as three corners: a line or a point repeats its last. Needs `shape` and `indices`.

fn verticesOf(primitive: u32) -> vec3u {
  let at = primitive * shape.arity + min(vec3u(0, 1, 2), vec3u(shape.arity - 1));
  return vec3u(indices[at.x], indices[at.y], indices[at.z]);
}

fn cornersOf(vertices: vec3u) -> mat3x4f {
  return mat3x4f(positionOf(vertices.x), positionOf(vertices.y), positionOf(vertices.z));
}

fn distancesTo(plane: vec4f, corners: mat3x4f) -> vec3f {
  return vec3f(distanceTo(plane, corners[0]), distanceTo(plane, corners[1]), distanceTo(plane, corners[2]));
}
