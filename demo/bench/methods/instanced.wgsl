// The shading of surface.wgsl, for instances whose scale is even.

struct Instance {
  @location(2) x: vec4f,
  @location(3) y: vec4f,
  @location(4) z: vec4f,
  @location(5) translation: vec4f,
}

fn placed(vertex: Vertex, instance: Instance) -> Vertex {
  let turn = mat3x3f(instance.x.xyz, instance.y.xyz, instance.z.xyz);
  return Vertex(turn * vertex.position + instance.translation.xyz, turn * vertex.normal);
}

@vertex
fn instanced_vertex(own: Vertex, instance: Instance) -> Surface {
  let vertex = placed(own, instance);
  return Surface(project(vertex.position), vertex.normal);
}
