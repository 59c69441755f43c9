// Clips in the rasterizer, by each vertex's distance to each plane.

enable clip_distances;

struct ClippedSurface {
  @builtin(position) clip: vec4f,
  @builtin(clip_distances) distances: array<f32, PLANE_COUNT>,
  @location(0) normal: vec3f,
}

fn distances_to_planes(position: vec3f) -> array<f32, PLANE_COUNT> {
  var distances: array<f32, PLANE_COUNT>;
  for (var plane = 0u; plane < PLANE_COUNT; plane++) {
    distances[plane] = distance_to(plane, position);
  }
  return distances;
}

@vertex
fn clipped_vertex(vertex: Vertex) -> ClippedSurface {
  return ClippedSurface(project(vertex.position), distances_to_planes(vertex.position), vertex.normal);
}
