// Makes a plate for each part and plane: the rectangle in which a plane across an axis meets the part's grown box. It
// covers what the part's fans cover, in two triangles, which the first two of those to come here write. One invocation
// a fan triangle.

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> solid: Solid;
@group(0) @binding(2) var<storage> parts: array<PartBox>;
@group(0) @binding(3) var<storage> fans: array<CapVertex>;
@group(0) @binding(4) var<storage, read_write> draws: Draws;
// Two bits for each part and plane: which of its triangles are taken.
@group(0) @binding(5) var<storage, read_write> taken: array<atomic<u32>>;
@group(0) @binding(6) var<storage, read_write> plates: array<CapVertex>;

// The share of its longest side by which a box grows, so that no edge of a cap is an edge of its plate.
const GROWTH = 0.015625;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x * 3 >= atomicLoad(&draws.fanVertexCount)) {
    return;
  }
  let tag = fans[id.x * 3].partAndPlane;
  let bit = 1u << ((tag & 15) << 1);
  let second = (atomicOr(&taken[tag >> 4], bit) & bit) != 0;
  if (second && (atomicOr(&taken[tag >> 4], bit << 1) & (bit << 1)) != 0) {
    return;
  }

  let box = parts[tag >> 6];
  let plane = userPlane(tag & 63);
  let size = box.high - box.low;
  let growth = max(max(size.x, size.y), size.z) * GROWTH;
  let low = toPlane(plane, box.low - growth).xy;
  let high = toPlane(plane, box.high + growth).xy;
  let draw = &draws.fans[(userPlaneCount() + (tag & 63)) * solid.roundCount + box.round];
  let at = (*draw).firstVertex + atomicAdd(&(*draw).vertexCount, 3);
  plates[at] = CapVertex(lift(plane, low), tag);
  plates[at + 1] = CapVertex(lift(plane, high), tag);
  plates[at + 2] = CapVertex(lift(plane, select(low, high, vec2(second, !second))), tag);
}
