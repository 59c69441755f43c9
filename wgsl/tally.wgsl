// Counts contour segments by plane and round, bounds them, and writes the outlines. One invocation a segment.

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> solid: Solid;
@group(0) @binding(2) var<storage> parts: array<PartBox>;
@group(0) @binding(3) var<storage, read_write> contour: Contour;
@group(0) @binding(4) var<storage, read_write> draws: Draws;
@group(0) @binding(5) var<storage, read_write> lines: Lines;

// Few segments move a bound, and reading it first keeps the others from queueing for it.
fn widen(plane: u32, side: u32, bound: u32) {
  let known = &draws.faces[plane].bounds[side];
  if (bound > atomicLoad(known)) {
    atomicMax(known, bound);
  }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= atomicLoad(&contour.count)) {
    return;
  }
  let segment = contour.segments[id.x];
  if (segment.primitive < solid.primitiveCount && any(segment.trimmedStart != segment.trimmedEnd)) {
    writeLine(atomicAdd(&draws.outline.vertexCount, 6) / 6, segment.trimmedStart, segment.trimmedEnd);
  }

  let flags = (solid.flags[segment.primitive >> 4] >> ((segment.primitive & 15) << 1)) & 3;
  var rank = NONE;
  if ((flags & SHEET) == 0) {
    let fan = segment.plane * solid.roundCount + parts[segment.part].round;
    // A multiple of 3, with the flip in its top bit.
    rank = atomicAdd(&draws.fans[fan].vertexCount, 3) | (flags << 31);
    let plane = userPlane(segment.plane);
    let a = toPlane(plane, segment.start).xy;
    let b = toPlane(plane, segment.end).xy;
    let bounds = max(ordered(vec4f(a, -a)), ordered(vec4f(b, -b)));
    widen(segment.plane, 0, bounds.x);
    widen(segment.plane, 1, bounds.y);
    widen(segment.plane, 2, bounds.z);
    widen(segment.plane, 3, bounds.w);
  }
  contour.segments[id.x].rank = rank;
}
