// The vertices of a polygon's corners, for `clip`. Needs job.wgsl.

fn ownCorner(position: vec4f, i: u32) -> Corner {
  return Corner(position, vec3f(vec3u(0, 1, 2) == vec3u(i)), 0, i, select(i + 1, 0, i + 1 == shape.arity));
}

fn writeVertex(corner: Corner, vertices: vec3u) -> u32 {
  let vertex = atomicAdd(&work.freshCount, 1);
  let at = writePosition(vertex, corner.position);
  let takesPart = corner.weights != vec3f();
  for (var i = 0u; i < shape.stride - shape.positionSize; i++) {
    let bits = attributeOf(vertices, i);
    let values = bitcast<vec3f>(bits);
    let terms = pin(vec4f(select(vec3f(), values * corner.weights, takesPart), 0));
    let low = -largest(select(vec3f(-3e38), -values, takesPart).xyzz);
    let high = largest(select(vec3f(-3e38), values, takesPart).xyzz);
    let isFlat = (select(shape.flatMask.x, shape.flatMask.y, i >= 32) & (1u << (i & 31))) != 0;
    fresh[at + i] = select(bounded(terms.x + terms.y + terms.z, low, high), bits.x, isFlat);
  }
  return shape.firstFresh + vertex;
}

// The primitive's own corners pass as indices, but with flat attributes only the first has the right values.
fn vertexFor(corner: Corner, vertices: vec3u) -> u32 {
  let takesPart = vec3u(corner.weights != vec3f());
  if ((dot(takesPart, vec3u(1)) != 1) | ((takesPart.x == 0) & any(shape.flatMask != vec2u()))) {
    return writeVertex(corner, vertices);
  }
  return dot(takesPart, vertices);
}
