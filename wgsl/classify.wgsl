// Accepts or rejects clusters by their boxes, and lists the rest for `test`. One invocation a cluster.

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> shape: Shape;
@group(0) @binding(2) var<storage> clusters: array<Cluster>;
@group(0) @binding(3) var<storage, read_write> work: Work;
// Whole clusters from the front, crossed ones from the back, in any order.
@group(0) @binding(4) var<storage, read_write> visits: array<u32>;
@group(0) @binding(5) var<storage, read_write> launch: Launch;
@group(0) @binding(6) var<storage, read_write> jobLaunch: Dispatch;
@group(0) @binding(7) var<storage> parts: array<PartBox>;

// Covers SNAP and the rounding here and in `distanceTo`, so that a box never decides otherwise than its vertices.
const MARGIN = 4 * SNAP;

// A box as its centre and how far it reaches from there, with the margin.
fn extentOf(least: vec3f, greatest: vec3f) -> mat2x4f {
  let low = pin(vec4f(least - params.origin, shape.wRange.x));
  let high = pin(vec4f(greatest - params.origin, shape.wRange.y));
  let slack = max(abs(low), abs(high)) * MARGIN + vec4f(abs(params.origin) * (2 * STORED), 0);
  return mat2x4f(0.5 * low + 0.5 * high, 0.5 * high - 0.5 * low + slack);
}

// A user plane that removes the whole part, or NONE.
fn removerOf(part: PartBox) -> u32 {
  let extent = extentOf(part.low, part.high);
  var remover = NONE;
  for (var k = params.viewPlaneCount; k < params.planeCount && part.fits != 0; k++) {
    let plane = params.planes[k];
    remover = select(remover, k, dot(plane, extent[0]) < -dot(abs(plane), extent[1]));
  }
  return remover;
}

fn setOf(k: u32) -> vec3u {
  return select(vec3u(), vec3u(1u << (k & 31)), vec3u(0, 1, 2) == vec3u(k >> 5));
}

fn reset() {
  atomicStore(&work.jobCount, 0);
  atomicStore(&work.freshCount, 0);
  atomicStore(&work.listedCount, 0);
  atomicStore(&jobLaunch.x, 0);
  jobLaunch.y = 1;
  jobLaunch.z = 1;
  launch.whole.y = 1;
  launch.whole.z = 1;
  launch.crossed.y = 1;
  launch.crossed.z = 1;
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let c = id.x;
  if (c == 0) {
    reset();
  }
  if (c >= shape.clusterCount) {
    return;
  }
  let cluster = clusters[shape.firstCluster + c];
  let extent = extentOf(cluster.low, cluster.high);

  var flags = 0u;
  var planes = vec3u();
  for (var k = 0u; k < params.planeCount; k++) {
    let plane = params.planes[k];
    let middle = dot(plane, extent[0]);
    let radius = dot(abs(plane), extent[1]);
    let flag = select(0, flagFor(k, middle < -radius), middle < radius);
    // One plane that rejects the cluster says as much as all of them.
    let matters = (flag & ~(flags & (OUTSIDE_USER | OUTSIDE_VIEW))) != 0;
    planes |= select(vec3u(), setOf(k), matters);
    flags |= flag;
  }

  // Contours go on beyond other planes, but a part that one of them removes has no cap, and needs none.
  if ((shape.sections & flags & CROSSES_USER) != 0) {
    let remover = removerOf(parts[cluster.partAndCount >> 8]);
    if (remover != NONE) {
      planes = vec3u(extractBits(planes.x, 0, params.viewPlaneCount), 0, 0) | setOf(remover);
      flags = (flags & ~CROSSES_USER) | OUTSIDE_USER;
    }
  }

  let fate = fateOf(flags);
  let crossed = fate == CUT || (shape.sections & flags & CROSSES_USER) != 0;
  let whole = fate == WHOLE && !crossed;
  let outcome = &work.outcomes[c];
  atomicStore(&(*outcome).count, select(0, cluster.partAndCount & 0xff, whole));
  if (whole) {
    visits[atomicAdd(&launch.whole.x, 1)] = c;
  }
  if (crossed) {
    (*outcome).planes = planes;
    atomicStore(&(*outcome).lastJob, NONE);
    atomicStore(&(*outcome).kept[0], 0);
    atomicStore(&(*outcome).kept[1], 0);
    visits[shape.clusterCount - 1 - atomicAdd(&launch.crossed.x, 1)] = c;
  }
}
