// The contour segments of a triangle that `clip` has cut. Needs segment.wgsl.

fn recordSegments(corners: mat3x4f, candidates: vec3u, task: u32) {
  var planes = candidates * shape.sections;
  while (any(planes != vec3u())) {
    let k = takePlane(&planes);
    let plane = params.planes[k];
    let distances = cutDistances(plane, corners);
    let outside = distances < vec3f();
    if (all(outside) || !any(outside)) {
      continue;
    }
    let enters = dot(vec3u(outside & !outside.yzx), vec3u(0, 1, 2));
    let leaves = dot(vec3u(!outside & outside.yzx), vec3u(0, 1, 2));
    var whole: mat2x4f;
    for (var i = 0u; i < 2; i++) {
      let a = select(enters, leaves, i == 1);
      let b = select(a + 1, 0, a == 2);
      whole[i] = crossingOf(plane, corners[a], corners[b], vec2f(distances[a], distances[b])).position;
    }
    let chord = startOf(CHORD + k);
    // Spelt out: without an initializer, SwiftShader keeps the value of the loop's last turn.
    var trimmed = mat2x4f();
    if (chord != NONE) {
      trimmed = mat2x4f(ring[ring[chord].next].position, ring[chord].position);
    }
    recordSegment(task, k, whole, trimmed);
  }
}
