// Counts contour segments by plane and round, bounds them, and writes the outlines. One invocation a segment.

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> solid: Solid;
@group(0) @binding(2) var<storage> parts: array<PartBox>;
@group(0) @binding(3) var<storage, read_write> contour: Contour;
@group(0) @binding(4) var<storage, read_write> draws: Draws;
@group(0) @binding(5) var<storage, read_write> lines: array<array<f32, 3>>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= atomicLoad(&contour.count)) {
    return;
  }
  let segment = contour.segments[id.x];
  if (segment.primitive < solid.primitiveCount && any(segment.trimmedStart != segment.trimmedEnd)) {
    writeLine(atomicAdd(&draws.outline.vertexCount, 6), segment.trimmedStart, segment.trimmedEnd);
  }

  let flags = extractBits(solid.flags[segment.primitive / 16], segment.primitive % 16 * 2, 2);
  var rank = NONE;
  if ((flags & SHEET) == 0) {
    let fan = segment.plane * solid.roundCount + parts[segment.part].round;
    // A multiple of 3, with the flip in its top bit.
    rank = atomicAdd(&draws.fans[fan].vertexCount, 3) | (flags << 31);
    let axes = axesOf(userPlane(segment.plane));
    let a = vec2f(segment.start[axes.x], segment.start[axes.y]);
    let b = vec2f(segment.end[axes.x], segment.end[axes.y]);
    let bounds = ordered(vec4f(max(a, b), -min(a, b)));
    for (var i = 0u; i < 4; i++) {
      atomicMax(&draws.faces[segment.plane].bounds[i], bounds[i]);
    }
  }
  contour.segments[id.x].rank = rank;
}
