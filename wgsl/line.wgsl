// Writes a line as the six vertices of a quad, a b a b a b, after one spare. Each vertex finds the line's other end in
// its neighbour, so the vertex stage needs neither instances nor a storage buffer. Needs `lines`.

struct Lines {
  spare: array<f32, 3>,
  quads: array<array<array<f32, 6>, 3>>,
}

fn writeLine(line: u32, a: vec3f, b: vec3f) {
  let ends = array(a.x, a.y, a.z, b.x, b.y, b.z);
  lines.quads[line] = array(ends, ends, ends);
}
