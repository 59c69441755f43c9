// Makes a triangle of each segment and a point that its part's segments share. Their signed coverage adds up to the
// contour's winding number. One invocation a segment.

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> solid: Solid;
@group(0) @binding(2) var<storage> parts: array<PartBox>;
@group(0) @binding(3) var<storage, read_write> contour: Contour;
@group(0) @binding(4) var<storage, read_write> draws: Draws;
@group(0) @binding(5) var<storage, read_write> fans: array<CapVertex>;

// Where the plane crosses a diagonal of the box. The fan then stays in the box, clear of the round's other parts.
fn apexOf(plane: vec4f, box: PartBox) -> vec3f {
  let behind = select(box.high, box.low, plane.xyz > vec3f());
  let across = select(box.low, box.high, plane.xyz > vec3f()) - behind;
  let depth = -dot(plane, vec4f(behind - params.origin, 1));
  let point = behind + across * saturate(depth / max(dot(plane.xyz, across), 1e-30));
  return lift(plane, toPlane(plane, point).xy);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let segment = &contour.segments[id.x];
  let rank = (*segment).rank;
  if ((id.x >= atomicLoad(&contour.count)) | (rank == NONE)) {
    return;
  }
  let plane = (*segment).plane;
  let part = (*segment).part;
  let box = parts[part];
  let flipped = rank >> 31;
  let at = draws.fans[plane * solid.roundCount + box.round].firstVertex + (rank & 0x7fffffff);
  let tag = (part << 6) | plane;
  fans[at] = CapVertex(apexOf(userPlane(plane), box), tag);
  fans[at + 1 + flipped] = CapVertex((*segment).start, tag);
  fans[at + 2 - flipped] = CapVertex((*segment).end, tag);
}
