// Writes a line as the six vertices of a quad, a b a b a b, after one spare. Each vertex finds the line's other end in
// its neighbour, so the vertex stage needs neither instances nor a storage buffer. Needs `lines`.

fn writeLine(firstVertex: u32, a: vec3f, b: vec3f) {
  for (var i = 0u; i < 6; i++) {
    let end = select(a, b, i % 2 == 1);
    lines[firstVertex + 1 + i] = array(end.x, end.y, end.z);
  }
}
