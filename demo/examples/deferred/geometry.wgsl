// Fills the shadow map, the G-buffer and the id buffer. Surfaces and caps end in the same function.

@group(0) @binding(0) var<uniform> viewProjection: mat4x4f;

struct Vertex {
  @location(0) position: vec3f,
  @location(1) normal: vec3f,
  @location(2) x: vec4f,
  @location(3) y: vec4f,
  @location(4) z: vec4f,
  @location(5) w: vec4f,
  @location(6) instance: u32,
}

struct Surface {
  @builtin(position) pixel: vec4f,
  @location(0) position: vec3f,
  @location(1) normal: vec3f,
  @location(2) @interpolate(flat, either) instance: u32,
}

// What webgpu-clip hands to the fragment code of caps. Members that are not needed may be left out.
struct Cap {
  @location(0) position: vec3f,
  @location(1) @interpolate(flat, either) normal: vec3f,
  @location(3) @interpolate(flat, either) part: u32,
  @location(4) @interpolate(flat, either) instance: u32,
}

struct Targets {
  @location(0) albedo: vec4f,
  @location(1) normal: vec4f,
  @location(2) position: vec4f,
  // The instance, plus one. Zero is the background.
  @location(3) id: u32,
}

fn targetsOf(albedo: vec3f, normal: vec3f, position: vec3f, instance: u32) -> Targets {
  return Targets(vec4f(albedo, 1), vec4f(normalize(normal), 0), vec4f(position, 1), instance + 1);
}

@vertex
fn place(vertex: Vertex) -> Surface {
  let matrix = mat4x4f(vertex.x, vertex.y, vertex.z, vertex.w);
  let position = matrix * vec4f(vertex.position, 1);
  return Surface(viewProjection * position, position.xyz, (matrix * vec4f(vertex.normal, 0)).xyz, vertex.instance);
}

@fragment
fn shadeSurface(surface: Surface) -> Targets {
  return targetsOf(vec3f(0.62, 0.66, 0.72), surface.normal, surface.position, surface.instance);
}

// Stripes that stay on the solid when the camera moves, in a colour for each part.
@fragment
fn shadeCap(cap: Cap) -> Targets {
  let stripe = step(0.25, fract(dot(cap.position, vec3f(9))));
  let albedo = select(vec3f(0.2, 0.6, 0.9), vec3f(0.95, 0.45, 0.15), cap.part == 0) * mix(0.7, 1, stripe);
  return targetsOf(albedo, cap.normal, cap.position, cap.instance);
}
