// Makes a triangle of each segment and a point that its body's segments share. Their signed coverage adds up to the
// contour's winding number.

import package::lib::cap_vertex::{capOf, CapVertex};
import package::lib::caps::{capDraws, capParams, fanDrawAt, fans, fromPlane, toPlane};
import package::lib::contour::{bodies, Body, contour, Segment};
import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::params::params;
import package::lib::plane::hasFlag;
import package::lib::sizes::NONE;
import package::lib::solid::{flagsOf, FLIPPED};

// Where the plane crosses a diagonal of the box. The fan then stays in the box, clear of the layer's other bodies.
fn apexOf(plane: vec4f, body: Body) -> vec3f {
  let behind = select(body.high, body.low, plane.xyz > vec3f());
  let across = select(body.low, body.high, plane.xyz > vec3f()) - behind;
  let depth = -dot(plane, vec4f(behind - params.origin, 1));
  let point = behind + across * saturate(depth / max(dot(plane.xyz, across), 1e-30));
  return fromPlane(plane, toPlane(plane, point).xy);
}

fn writeFanTriangle(segment: Segment) {
  if (segment.rank == NONE) {
    return;
  }
  let body = bodies[segment.body];
  let isFlipped = hasFlag(flagsOf(segment.primitive), FLIPPED);
  let at = capDraws.fans[fanDrawAt(segment.plane, body.layer)].firstVertex + 3 * segment.rank;
  let cap = capOf(segment.body, segment.plane);
  fans[at] = CapVertex(apexOf(capParams.planes[segment.plane].equation, body), cap);
  fans[at + 1] = CapVertex(select(segment.start, segment.end, isFlipped), cap);
  fans[at + 2] = CapVertex(select(segment.end, segment.start, isFlipped), cap);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, atomicLoad(&contour.count));
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    writeFanTriangle(contour.segments[i]);
  }
}
