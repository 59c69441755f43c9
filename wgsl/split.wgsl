// Cuts the triangles that just one plane crosses, which are nearly all. Unlike `clip` it needs no polygon in memory,
// and it gives the same bits. An item is a job.

// From the corner `first` on.
fn rotate(values: vec3u, first: vec3<bool>) -> vec3u {
  return select(select(values.zxy, values.yzx, first.y), values, first.x);
}

fn choose(corners: mat3x4f, which: vec3<bool>) -> vec4f {
  return select(select(corners[2], corners[1], which.y), corners[0], which.x);
}

fn areDistinct(a: vec4f, b: vec4f, c: vec4f) -> bool {
  return any(a != b) & any(b != c) & any(c != a);
}

fn list(wanted: bool, place: u32, triangle: vec3u) {
  if (wanted) {
    listed[place * 3] = triangle.x;
    listed[place * 3 + 1] = triangle.y;
    listed[place * 3 + 2] = triangle.z;
  }
}

fn blend(a: f32, b: f32, weights: vec2f) -> u32 {
  let terms = pin(vec4f(a, b, a, b) * weights.xyxy);
  return bounded(terms.x + terms.y, select(b, a, a < b), select(a, b, a < b));
}

// The vertices where the plane meets the edges from the first vertex. An end that lies in the plane passes as an index.
fn verticesFor(p: Crossing, q: Crossing, vertices: vec3u) -> vec2u {
  let vertex = atomicAdd(&work.freshCount, 2);
  let at = writePosition(vertex, p.position);
  writePosition(vertex + 1, q.position);
  let count = shape.stride - shape.positionSize;
  if (count != 0) {
    var i = 0u;
    loop {
      let values = bitcast<vec3f>(attributeOf(vertices, i));
      fresh[at + i] = blend(values.x, values.y, p.weights);
      fresh[at + i + shape.outStride] = blend(values.x, values.z, q.weights);
      i++;
      if (i == count) {
        break;
      }
    }
  }
  let made = select(shape.firstFresh + vertex + vec2u(0, 1), vertices.xx, vec2f(p.weights.y, q.weights.y) == vec2f());
  return select(made, vertices.yz, vec2f(p.weights.x, q.weights.x) == vec2f());
}

fn itemCount() -> u32 {
  return atomicLoad(&work.counts[SPLIT]);
}

fn handle(id: u32) {
  let task = jobs[id].task;
  let k = (task >> 24) & 127;
  let plane = params.planes[k];
  let given = verticesOf(primitiveOf(task));
  let corners = cornersOf(given);
  let measured = cutDistances(plane, corners);
  let outside = measured < vec3f();

  // The tip is the corner that is alone on its side. The plane meets the edges from it at p and q.
  let alone = (outside != outside.yzx) & (outside != outside.zxy);
  let vertices = rotate(given, alone);
  let distances = bitcast<vec3f>(rotate(bitcast<vec3u>(measured), alone));
  let tip = choose(corners, alone);
  let b = choose(corners, alone.zxy);
  let c = choose(corners, alone.yzx);
  let p = crossingOf(plane, tip, b, distances.xy);
  let q = crossingOf(plane, tip, c, distances.xz);

  let isCut = (task & UNCUT) == 0;
  let tipInside = distances.x >= 0;
  let start = select(p.position, q.position, tipInside);
  let end = select(q.position, p.position, tipInside);
  recordSegment(task, k, mat2x4f(start, end), mat2x4f(select(vec4f(), start, isCut), select(vec4f(), end, isCut)));

  // Either the triangle (tip, p, q) stays, or (b, c, q) and (b, q, p).
  let tipStays = tipInside != ((k >= params.viewPlaneCount) & (params.keepOutside != 0));
  let wantsBase = isCut & !tipStays & areDistinct(b, c, q.position);
  let wantsRest = isCut & areDistinct(select(b, tip, tipStays), p.position, q.position);
  let count = u32(wantsBase) + u32(wantsRest);
  let first = atomicAdd(&work.listedCount, count);
  if (count != 0) {
    let made = verticesFor(p, q, vertices);
    list(wantsBase, first, vec3u(vertices.yz, made.y));
    list(wantsRest, first + u32(wantsBase), select(vec3u(vertices.y, made.yx), vec3u(vertices.x, made), tipStays));
  }
  finish(id, task, first, count);
}
