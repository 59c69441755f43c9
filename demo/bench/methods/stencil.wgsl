// Caps by counting the model's faces in the stencil. The instance's number is that of the plane.

// Half the side of a square that covers any section of the mesh.
const REACH = 2;

struct Counted {
  @builtin(position) clip: vec4f,
  @builtin(clip_distances) distances: array<f32, 1>,
}

fn corner_on(plane: u32, vertex: u32) -> vec3f {
  let normal = frame.planes[plane].xyz;
  let u = normalize(cross(normal, select(vec3f(1, 0, 0), vec3f(0, 1, 0), abs(normal.x) > 0.5)));
  let corner = REACH * array(vec2f(-1, -1), vec2f(1, -1), vec2f(1, 1), vec2f(-1, 1))[array(0, 1, 2, 0, 2, 3)[vertex]];
  return corner.x * u + corner.y * cross(normal, u) - frame.planes[plane].w * normal;
}

// The model, clipped by this plane alone.
@vertex
fn count_vertex(@location(0) position: vec3f, @builtin(instance_index) plane: u32) -> Counted {
  return Counted(project(position), array(distance_to(plane, position)));
}

// The plane's square, clipped by all the others.
@vertex
fn cap_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) plane: u32) -> ClippedSurface {
  let position = corner_on(plane, vertex);
  var distances = distances_to_planes(position);
  distances[plane] = 1;
  return ClippedSurface(project(position), distances, -frame.planes[plane].xyz);
}

// The whole square.
@vertex
fn wipe_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) plane: u32) -> @builtin(position) vec4f {
  return project(corner_on(plane, vertex));
}

@fragment
fn cap_fragment() -> @location(0) vec4f {
  return vec4f(CAP_COLOR, 1);
}
