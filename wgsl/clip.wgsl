// Clips the primitives that planes cross: makes their new vertices, lists what replaces them, and records contours.
// One invocation a job. Each is clipped once, into space taken in any order; `emit` restores the order.

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> shape: Shape;
@group(0) @binding(2) var<storage> clusters: array<Cluster>;
@group(0) @binding(3) var<storage> indices: array<u32>;
// Only read. It may be another range of the buffer of `fresh`, and a buffer has one access mode in a dispatch.
@group(0) @binding(4) var<storage, read_write> source: array<u32>;
@group(0) @binding(5) var<storage, read_write> fresh: array<u32>;
@group(0) @binding(6) var<storage, read_write> work: Work;
@group(0) @binding(7) var<storage, read_write> jobs: array<Job>;
@group(0) @binding(8) var<storage, read_write> listed: array<u32>;
@group(0) @binding(9) var<storage, read_write> contour: Contour;

// Marks a slot whose `next` has been replaced by the index of its vertex.
const WRITTEN = NONE;

fn ownCorner(corners: mat3x4f, i: u32, distance: f32) -> Corner {
  return Corner(corners[i], vec3f(vec3u(0, 1, 2) == vec3u(i)), distance, i, select(i + 1, 0, i + 1 == shape.arity));
}

fn clipPrimitive(corners: mat3x4f, candidates: vec3u) {
  size = shape.arity;
  slotsUsed = size;
  ring[0] = ownCorner(corners, 0, 0);
  ring[1] = ownCorner(corners, 1, 0);
  ring[2] = ownCorner(corners, 2, 0);
  var wantsOuter = keepsOutside();
  var planes = candidates;
  while (any(planes != vec3u()) && size > 0) {
    let k = takePlane(&planes);
    if (!PLAIN && wantsOuter && k >= params.viewPlaneCount) {
      keepOuter();
      wantsOuter = false;
    }
    let outside = distancesTo(params.planes[k], corners) < vec3f();
    if (any(outside)) {
      cutBy(k, outside);
    }
  }
}

fn recordSegments(corners: mat3x4f, candidates: vec3u, primitive: u32, part: u32) {
  var planes = candidates;
  while (any(planes != vec3u())) {
    let k = takePlane(&planes);
    let plane = params.planes[k];
    let distances = distancesTo(plane, corners);
    let outside = distances < vec3f();
    if (k < params.viewPlaneCount || all(outside) || !any(outside)) {
      continue;
    }
    let enters = dot(vec3u(outside & !outside.yzx), vec3u(0, 1, 2));
    let leaves = dot(vec3u(!outside & outside.yzx), vec3u(0, 1, 2));
    var ends: array<vec3f, 2>;
    for (var i = 0u; i < 2; i++) {
      let a = select(enters, leaves, i == 1);
      let b = (a + 1) % 3;
      ends[i] = cutPoint(plane, ownCorner(corners, a, distances[a]), ownCorner(corners, b, distances[b])).position.xyz;
    }
    var segment = Segment(ends[0], primitive, ends[1], part, vec3f(), k - params.viewPlaneCount, vec3f(), 0);
    let chord = startOf(CHORD + k);
    if (chord != NONE) {
      segment.trimmedStart = ring[ring[chord].next].position.xyz;
      segment.trimmedEnd = ring[chord].position.xyz;
    }
    if (any(segment.start != segment.end) || any(segment.trimmedStart != segment.trimmedEnd)) {
      contour.segments[atomicAdd(&contour.count, 1)] = segment;
    }
  }
}

fn writeVertex(corner: Corner, vertices: vec3u) -> u32 {
  let vertex = atomicAdd(&work.freshCount, 1);
  let attributeCount = shape.stride - shape.positionSize;
  let positionSize = shape.outStride - attributeCount;
  let position = bitcast<vec4u>(select(corner.position, project(corner.position), positionSize == 4));
  let at = vertex * shape.outStride;
  fresh[at] = position.x;
  fresh[at + 1] = position.y;
  fresh[at + 2] = position.z;
  if (positionSize == 4) {
    fresh[at + 3] = position.w;
  }
  let takesPart = corner.weights != vec3f();
  for (var i = 0u; i < attributeCount; i++) {
    let words = vertices * shape.stride + shape.positionSize + i;
    let bits = vec3u(source[words.x], source[words.y], source[words.z]);
    let values = bitcast<vec3f>(bits);
    let terms = pin(vec4f(select(vec3f(), values * corner.weights, takesPart), 0));
    // The weights add up to 1 only roughly, and a constant must stay what it is.
    let low = -largest(select(vec3f(-3e38), -values, takesPart).xyzz);
    let high = largest(select(vec3f(-3e38), values, takesPart).xyzz);
    let value = min(max(terms.x + terms.y + terms.z, low), high);
    let isFlat = ((shape.flatMask[i / 32] >> (i % 32)) & 1) != 0;
    fresh[at + positionSize + i] = select(bitcast<u32>(value), bits.x, isFlat);
  }
  return shape.firstFresh + vertex;
}

// The primitive's own corners pass as indices, but with flat attributes only the first has the right values.
fn indexOf(slot: u32, vertices: vec3u) -> u32 {
  if (ring[slot].edge != WRITTEN) {
    let takesPart = vec3u(ring[slot].weights != vec3f());
    var index = dot(takesPart, vertices);
    if (dot(takesPart, vec3u(1)) != 1 || (takesPart.x == 0 && any(shape.flatMask != vec2u()))) {
      index = writeVertex(ring[slot], vertices);
    }
    ring[slot].edge = WRITTEN;
    ring[slot].next = index;
  }
  return ring[slot].next;
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= min(atomicLoad(&work.jobCount), arrayLength(&jobs))) {
    return;
  }
  let job = jobs[id.x];
  let planes = work.outcomes[job.cluster].planes;
  let vertices = verticesOf(job.primitive);
  let corners = cornersOf(vertices);
  let isCut = shape.sections == 0 || fateOf(flagsOf(corners, planes)) == CUT;
  if (isCut) {
    clipPrimitive(corners, planes);
  }
  if (shape.sections != 0) {
    let part = clusters[shape.firstCluster + job.cluster].partAndCount >> 8;
    recordSegments(corners, planes, shape.firstPrimitive + job.primitive, part);
  }
  listRemains();
  for (var i = listStart; i < listEnd; i++) {
    listed[i] = indexOf(listed[i], vertices);
  }
  let count = (listEnd - listStart) / shape.arity;
  jobs[id.x].first = listStart / shape.arity;
  jobs[id.x].count = count;
  atomicAdd(&work.outcomes[job.cluster].count, count);
}
