// For `test`, when positions have no w and every plane lies across an axis, as a section box's do. It stands in for
// distances.wgsl, and reads just the coordinate that each plane asks about.

// Where the positions start.
fn cornersOf(vertices: vec3u) -> vec3u {
  return vertices * shape.stride;
}

// `distanceTo` without its two terms that are zero, so the signs are the same. The normal is ±1 on its axis.
fn distancesTo(plane: vec4f, corners: vec3u) -> vec3f {
  let axis = abs(plane.xyz);
  let origin = dot(axis, params.origin);
  let words = corners + u32(axis.y + 2 * axis.z);
  let values = bitcast<vec3f>(vec3u(source[words.x], source[words.y], source[words.z]));
  let terms = pin(values.xyzz - origin).xyz * dot(axis, plane.xyz);
  let sums = terms + plane.w;
  let noise = vec3f(max(abs(plane.w) * SNAP, abs(origin) * STORED));
  return select(sums, vec3f(), (abs(sums) <= abs(terms) * SNAP) | (abs(sums) <= noise));
}
