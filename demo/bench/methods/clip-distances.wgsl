// Clips in the rasterizer, by each vertex's distance to each plane.

enable clip_distances;

struct ClippedSurface {
  @builtin(position) clip: vec4f,
  @builtin(clip_distances) distances: array<f32, PLANE_COUNT>,
  @location(0) normal: vec3f,
}

@vertex
fn clipped_vertex(vertex: Vertex) -> ClippedSurface {
  var distances: array<f32, PLANE_COUNT>;
  for (var plane = 0u; plane < PLANE_COUNT; plane++) {
    distances[plane] = distance_to(plane, vertex.position);
  }
  return ClippedSurface(project(vertex.position), distances, vertex.normal);
}
