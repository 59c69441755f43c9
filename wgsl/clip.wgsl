// Clips the primitives that `split` cannot take: makes their new vertices, lists what replaces them, and records
// contours. An item is a job.

// Marks a slot whose `next` has been replaced by the index of its vertex.
const WRITTEN = NONE;

fn clipPrimitive(corners: mat3x4f, candidates: vec3u) {
  size = shape.arity;
  slotsUsed = size;
  ring[0] = ownCorner(corners[0], 0);
  ring[1] = ownCorner(corners[1], 1);
  ring[2] = ownCorner(corners[2], 2);
  var wantsOuter = params.keepOutside != 0;
  var planes = candidates;
  while (any(planes != vec3u()) && size > 0) {
    let k = takePlane(&planes);
    if (wantsOuter && k >= params.viewPlaneCount) {
      keepOuter();
      wantsOuter = false;
    }
    let outside = distancesTo(params.planes[k], corners) < vec3f();
    if (any(outside)) {
      cutBy(k, outside);
    }
  }
}

fn indexOf(slot: u32, vertices: vec3u) -> u32 {
  if (ring[slot].edge != WRITTEN) {
    ring[slot].next = vertexFor(ring[slot], vertices);
    ring[slot].edge = WRITTEN;
  }
  return ring[slot].next;
}

fn itemCount() -> u32 {
  return atomicLoad(&work.counts[CLIP]);
}

fn handle(id: u32) {
  // Nothing may be left of the job before.
  head = 0;
  size = 0;
  outerSize = 0;
  listStart = listEnd;
  let job = arrayLength(&jobs) - 1 - id;
  let task = jobs[job].task;
  let planes = work.leaves[leafOf(task)].planes;
  let vertices = verticesOf(primitiveOf(task));
  let corners = cornersOf(vertices);
  if ((task & UNCUT) == 0) {
    clipPrimitive(corners, planes);
  }
  recordSegments(corners, planes, task);
  listRemains();
  for (var i = listStart; i < listEnd; i++) {
    listed[i] = indexOf(listed[i], vertices);
  }
  finish(job, task, listStart / shape.arity, (listEnd - listStart) / shape.arity);
}
