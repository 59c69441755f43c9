// Tests the primitives of crossed leaves, and makes a job of each that a plane crosses. One invocation a quad.

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> shape: Shape;
@group(0) @binding(2) var<storage> clusters: array<Cluster>;
@group(0) @binding(3) var<storage> indices: array<u32>;
@group(0) @binding(4) var<storage> source: array<u32>;
@group(0) @binding(5) var<storage> leafVisits: array<u32>;
@group(0) @binding(6) var<storage, read_write> work: Work;
@group(0) @binding(7) var<storage, read_write> jobs: array<Job>;
@group(0) @binding(8) var<storage, read_write> launch: Launch;

// The plane's flag for these corners.
fn flagOf(k: u32, plane: vec4f, corners: mat3x4f) -> u32 {
  let outside = distancesTo(plane, corners) < vec3f();
  return select(0, flagFor(k, all(outside)), any(outside));
}

fn bitsOf(flags: vec4<bool>) -> u32 {
  return dot(vec4u(flags), vec4u(1, 2, 4, 8));
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if ((id.x >> 2) >= atomicLoad(&work.testCount)) {
    return;
  }
  let visit = leafVisits[id.x >> 2];
  let c = visit >> 4;
  let quad = ((visit & 15) << 2) | (id.x & 3);
  let first = firstOf(c);
  let places = (quad << 2) + vec4u(0, 1, 2, 3);
  let count = countOf(c);
  let primitives = first + min(places, vec4u(count - 1));
  let corners = array(
    cornersOf(verticesOf(primitives.x)),
    cornersOf(verticesOf(primitives.y)),
    cornersOf(verticesOf(primitives.z)),
    cornersOf(verticesOf(primitives.w)),
  );

  let leaf = &work.leaves[leafOf(c, first) + (visit & 15)];
  var flags = vec4u();
  var crossing = vec4u(NONE);
  var planes = vec3u((*leaf).planes[0], (*leaf).planes[1], (*leaf).planes[2]);
  while (any(planes != vec3u())) {
    let k = takePlane(&planes);
    let plane = params.planes[k];
    let found = vec4u(
      flagOf(k, plane, corners[0]),
      flagOf(k, plane, corners[1]),
      flagOf(k, plane, corners[2]),
      flagOf(k, plane, corners[3]),
    );
    let alone = (crossing == vec4u(NONE)) & vec4(shape.splits != 0);
    crossing = select(crossing, select(vec4u(SEVERAL), vec4u(k), alone), (found & vec4u(3)) != vec4u());
    flags |= found;
  }

  let present = places < vec4u(count);
  let fates = vec4u(fateOf(flags.x), fateOf(flags.y), fateOf(flags.z), fateOf(flags.w));
  let uncut = fates != vec4u(CUT);
  let kept = bitsOf(present & (fates == vec4u(WHOLE)));
  let wanted = bitsOf(present & (!uncut | ((flags & vec4u(shape.sections & CROSSES_USER)) != vec4u())));
  var job = atomicAdd(&work.jobCount, countOneBits(wanted));
  (*leaf).quads[quad & 3] = (job << 8) | (wanted << 4) | kept;
  atomicAdd(&(*leaf).counts[(quad >> 1) & 1], countOneBits(kept) << ((quad & 1) << 4));

  let tasks = vec4u(c << 16) | (places << vec4u(8)) | crossing | select(vec4u(), vec4u(UNCUT), uncut);
  for (var left = wanted; left != 0 && job < arrayLength(&jobs); left &= left - 1) {
    let task = dot(tasks, vec4u(vec4u(left & ~(left - 1)) == vec4u(1, 2, 4, 8)));
    jobs[job].task = task;
    if ((job & 63) == 0) {
      atomicAdd(&launch.passes[SPLIT].x, 1);
    }
    if ((task & SEVERAL) == SEVERAL) {
      let entry = atomicAdd(&work.queuedCount, 1);
      jobs[entry].queued = job;
      atomicMax(&launch.passes[CLIP].x, (entry >> 6) + 1);
    }
    job++;
  }
}
