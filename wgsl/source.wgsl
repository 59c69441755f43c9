// Reads the mesh's positions. Needs `shape` and `source`.

fn positionOf(vertex: u32) -> vec4f {
  let at = vertex * shape.stride;
  let w = select(0x3f800000u, source[at + shape.positionSize - 1], shape.positionSize == 4);
  return bitcast<vec4f>(vec4u(source[at], source[at + 1], source[at + 2], w));
}
