// Tests the primitives of crossed leaves, and makes a job of each that a plane crosses. An item is a quad.

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> shape: Shape;
@group(0) @binding(2) var<storage> outcomes: array<Outcome>;
@group(0) @binding(3) var<storage> indices: array<u32>;
@group(0) @binding(4) var<storage> source: array<u32>;
@group(0) @binding(5) var<storage, read_write> work: Work;
@group(0) @binding(6) var<storage, read_write> jobs: array<Job>;
@group(0) @binding(7) var<storage, read_write> launch: Launch;

// `byte` in x if some corners are outside, and in y if all are.
fn outsideOf(distances: vec3f, byte: u32) -> vec2u {
  let outside = distances < vec3f();
  return select(vec2u(), vec2u(byte), vec2(any(outside), all(outside)));
}

// Takes a place in the list of `split` or `clip` for each byte that is 1, and returns the first.
fn enlist(kind: u32, bytes: u32) -> u32 {
  var first = 0u;
  if (bytes != 0) {
    let count = (bytes * ONES) >> 24;
    first = atomicAdd(&work.counts[kind], count);
    if (kind == CLIP) {
      atomicMax(&launch.x, (first + count + 63) >> 6);
    }
  }
  return first;
}

// Makes a job of the primitive that has this byte, if `split` or `clip` is to take it. Returns their next jobs.
fn assign(next: vec2u, kinds: vec2u, byte: u32, task: u32) -> vec2u {
  let takes = (kinds & vec2u(byte)) != vec2u();
  if (any(takes)) {
    jobs[select(next.x, next.y, takes.y)].task = task;
  }
  return vec2u(next.x + u32(takes.x), next.y - u32(takes.y));
}

fn itemCount() -> u32 {
  return atomicLoad(&work.counts[TEST]) * 4;
}

fn handle(id: u32) {
  let spot = work.leaves[id >> 2].visit + (id & 3) * 4;
  let outcome = &outcomes[clusterAt(spot)];
  let first = (*outcome).first;
  let count = countOf((*outcome).partAndCount);
  let primitives = min(primitiveAt(spot, first) + vec4u(0, 1, 2, 3), vec4u(first + count - 1));
  let corners = array(
    cornersOf(verticesOf(primitives.x)),
    cornersOf(verticesOf(primitives.y)),
    cornersOf(verticesOf(primitives.z)),
    cornersOf(verticesOf(primitives.w)),
  );

  // Each primitive has a byte of these words. Those that `split` cannot take count as crossed already.
  var flags = 0u;
  var crossed = ONES - ONES * shape.splits;
  var several = 0u;
  var crossing = 0u;
  let leaf = &work.leaves[leafAt(spot, first)];
  var planes = (*leaf).planes;
  loop {
    let k = takePlane(&planes);
    let plane = params.planes[k];
    let outside = outsideOf(distancesTo(plane, corners[0]), 1) | outsideOf(distancesTo(plane, corners[1]), 1 << 8)
      | outsideOf(distancesTo(plane, corners[2]), 1 << 16) | outsideOf(distancesTo(plane, corners[3]), 1 << 24);
    let crosses = outside.x ^ outside.y;
    flags |= flagFor(k, outside.x, outside.y);
    crossing |= crosses * k;
    several |= crosses & crossed;
    crossed |= crosses;
    if (all(planes == vec3u())) {
      break;
    }
  }

  let present = presentAt(spot, count);
  let fates = fateOf(flags, present);
  atomicStore(&(*leaf).quads[id & 3].pieces, (fates & ONES) * PASSES);

  let cut = (fates >> 1) & ONES;
  let kinds = vec2u(cut | (flags & (present * shape.sections))) & vec2u(~several, several);
  // Each primitive's byte, with its plane and UNCUT, moves to the top of its task.
  let tops = ((crossing | ((ONES - cut) * 128)) * BYTES.wzyx) & vec4u(0xff000000);
  let tasks = tops + spot + vec4u(0, 1, 2, 3);
  var next = vec2u(enlist(SPLIT, kinds.x), arrayLength(&jobs) - 1 - enlist(CLIP, kinds.y));
  next = assign(next, kinds, BYTES.x, tasks.x);
  next = assign(next, kinds, BYTES.y, tasks.y);
  next = assign(next, kinds, BYTES.z, tasks.z);
  assign(next, kinds, BYTES.w, tasks.w);
}
