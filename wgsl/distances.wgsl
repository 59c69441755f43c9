// The positions of a primitive's corners, and their distances. Needs source.wgsl and sides.wgsl.

fn cornersOf(vertices: vec3u) -> mat3x4f {
  return mat3x4f(positionOf(vertices.x), positionOf(vertices.y), positionOf(vertices.z));
}

fn distancesTo(plane: vec4f, corners: mat3x4f) -> vec3f {
  return vec3f(distanceTo(plane, corners[0]), distanceTo(plane, corners[1]), distanceTo(plane, corners[2]));
}
