// For `classify` with contours. They go on beyond other planes, but a part that one of those removes has no cap, and
// needs none.

@group(0) @binding(7) var<storage> parts: array<PartBox>;

// What `judge` found, with a plane that removes the cluster's whole part in place of all user planes.
fn narrow(found: vec4u, cluster: Cluster) -> vec4u {
  var remover = NONE;
  if ((found.w & CROSSES_USER) != 0) {
    let part = parts[cluster.partAndCount >> 9];
    let extent = extentOf(part.low, part.high);
    for (var k = params.viewPlaneCount; k < params.planeCount && part.fits != 0; k++) {
      let plane = params.planes[k];
      remover = select(remover, k, dot(plane, extent[0]) < -dot(abs(plane), extent[1]));
    }
  }
  let planes = (found.xyz & planesBelow(params.viewPlaneCount)) | (planesBelow(remover + 1) ^ planesBelow(remover));
  return select(vec4u(planes, (found.w & ~CROSSES_USER) | OUTSIDE_USER), found, remover == NONE);
}
