// Clips by discarding each fragment that lies behind a plane. One branch after the loop beats one for each plane.

struct PlacedSurface {
  @builtin(position) clip: vec4f,
  @location(0) normal: vec3f,
  @location(1) position: vec3f,
}

@vertex
fn discard_vertex(vertex: Vertex) -> PlacedSurface {
  return PlacedSurface(project(vertex.position), vertex.normal, vertex.position);
}

@fragment
fn discard_fragment(surface: PlacedSurface, @builtin(front_facing) front: bool) -> @location(0) vec4f {
  var least = 0.0;
  for (var plane = 0u; plane < PLANE_COUNT; plane++) {
    least = min(least, distance_to(plane, surface.position));
  }
  if least < 0 {
    discard;
  }
  return shade(surface.normal, front);
}
