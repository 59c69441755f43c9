// Writes the indices of crossed clusters, whole and clipped primitives in their given order. One invocation a quad.

@group(0) @binding(0) var<uniform> shape: Shape;
@group(0) @binding(1) var<storage> clusters: array<Cluster>;
@group(0) @binding(2) var<storage> indices: array<Primitive>;
@group(0) @binding(3) var<storage> leafVisits: array<u32>;
@group(0) @binding(4) var<storage> jobs: array<Job>;
@group(0) @binding(5) var<storage> listed: array<Primitive>;
@group(0) @binding(6) var<storage> outcomes: array<Outcome>;
@group(0) @binding(7) var<storage, read_write> work: Work;
@group(0) @binding(8) var<storage, read_write> output: array<Primitive>;

fn keep(kept: u32, place: u32, primitive: u32) {
  if (kept != 0) {
    output[place] = indices[primitive];
  }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if ((id.x >> 2) >= atomicLoad(&work.emitCount)) {
    return;
  }
  let visit = leafVisits[id.x >> 2];
  let c = visit >> 4;
  let first = firstOf(c);
  let leaf = &work.leaves[leafOf(c, first) + (visit & 15)];
  let quad = (*leaf).quads[id.x & 3];
  let offset = outcomes[c].offset + ((atomicLoad(&(*leaf).counts[(id.x >> 1) & 1]) >> ((id.x & 1) << 4)) & 0xffff);
  let bits = vec4u(1, 2, 4, 8);
  let kept = vec4u((vec4u(quad) & bits) != vec4u());
  var places = offset + vec4u(0, kept.x, kept.x + kept.y, kept.x + kept.y + kept.z);

  var job = quad >> 8;
  for (var left = (quad >> 4) & 15; left != 0; left &= left - 1) {
    let bit = vec4u(left & ~(left - 1));
    let place = dot(places, vec4u(bit == bits));
    let start = jobs[job].first;
    let count = jobs[job].count;
    for (var i = 0u; i < count; i++) {
      output[place + i] = listed[start + i];
    }
    places += select(vec4u(), vec4u(count), bit < bits);
    job++;
  }

  let primitive = first + ((visit & 15) << 4) + ((id.x & 3) << 2);
  keep(kept.x, places.x, primitive);
  keep(kept.y, places.y, primitive + 1);
  keep(kept.z, places.z, primitive + 2);
  keep(kept.w, places.w, primitive + 3);
}
