// Two-sided Lambert shading that knows nothing of clipping. stage.ts puts the constants before it.

struct Frame {
  view_projection: mat4x4f,
  planes: array<vec4f, MAX_PLANES>,
}

struct Vertex {
  @location(0) position: vec3f,
  @location(1) normal: vec3f,
}

struct Surface {
  @builtin(position) clip: vec4f,
  @location(0) normal: vec3f,
}

@group(0) @binding(0) var<uniform> frame: Frame;

fn project(position: vec3f) -> vec4f {
  return frame.view_projection * vec4f(position, 1);
}

fn distance_to(plane: u32, position: vec3f) -> f32 {
  return dot(frame.planes[plane], vec4f(position, 1));
}

fn shade(normal: vec3f, front: bool) -> vec4f {
  let lit = max(dot(normalize(select(-normal, normal, front)), LIGHT), 0);
  return vec4f(SURFACE_COLOR * mix(AMBIENT, 1, lit), 1);
}

@vertex
fn plain_vertex(vertex: Vertex) -> Surface {
  return Surface(project(vertex.position), vertex.normal);
}

@fragment
fn plain_fragment(@location(0) normal: vec3f, @builtin(front_facing) front: bool) -> @location(0) vec4f {
  return shade(normal, front);
}
