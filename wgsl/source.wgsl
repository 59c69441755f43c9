// Reads the mesh's positions. Needs `shape`, `source` and CLIP_SPACE.

fn positionOf(vertex: u32) -> vec4f {
  let at = vertex * shape.stride;
  var w = 1f;
  if (CLIP_SPACE && shape.positionSize == 4) {
    w = bitcast<f32>(source[at + 3]);
  }
  return vec4f(bitcast<vec3f>(vec3u(source[at], source[at + 1], source[at + 2])), w);
}
