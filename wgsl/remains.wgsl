// Lists what remains of a clipped primitive, as slots of the ring. Needs `params`, `shape`, `work` and `listed`.

// The primitive as the view volume left it, in the slots from OUTER on. Its edge i has the label i.
var<private> outerSize: u32;
var<private> listStart: u32;
var<private> listEnd: u32;

fn keepOuter() {
  // A line's one real edge has the label 0, and keeps it.
  let start = startOf(0);
  var slot = select(start, head, start == NONE);
  for (var i = 0u; i < size; i++) {
    ring[slot].edge = i;
    ring[OUTER + i] = ring[slot];
    ring[OUTER + i].next = OUTER + (i + 1) % size;
    slot = ring[slot].next;
  }
  outerSize = size;
}

fn reserve(primitives: u32) {
  listStart = atomicAdd(&work.listedCount, primitives) * shape.arity;
  listEnd = listStart;
}

fn coincide(a: u32, b: u32) -> bool {
  return all(ring[a].position == ring[b].position);
}

fn listLine(a: u32, b: u32) {
  if (!coincide(a, b)) {
    listed[listEnd] = a;
    listed[listEnd + 1] = b;
    listEnd += 2;
  }
}

fn listTriangle(a: u32, b: u32, c: u32) {
  if (!(coincide(a, b) || coincide(b, c) || coincide(c, a))) {
    listed[listEnd] = a;
    listed[listEnd + 1] = b;
    listed[listEnd + 2] = c;
    listEnd += 3;
  }
}

fn listFan() {
  reserve(size - 2);
  var slot = ring[head].next;
  for (var i = 2u; i < size; i++) {
    listTriangle(head, slot, ring[slot].next);
    slot = ring[slot].next;
  }
}

fn outerDistance(edge: u32, corner: u32) -> f32 {
  return distanceTo(params.planes[edge - CHORD], ring[OUTER + corner % outerSize].position);
}

// Triangulates the outer polygon less the ring with no further vertex, so there is no T-junction. It merges the two
// by the direction of their edges: a chord takes the outer corner furthest behind it, an outer edge a corner of the ring.
fn listSurround() {
  var chords = 0u;
  var slot = head;
  var start = NONE;
  for (var i = 0u; i < size; i++) {
    let onOuter = ring[slot].edge < CHORD;
    chords += u32(!onOuter);
    start = select(start, slot, onOuter);
    slot = ring[slot].next;
  }
  reserve(2 * chords + outerSize - size);

  var apex = 0u;
  if (start == NONE) {
    for (var i = 1u; i < outerSize; i++) {
      apex = select(apex, i, outerDistance(ring[head].edge, i) < outerDistance(ring[head].edge, apex));
    }
  } else {
    apex = ring[start].edge + 1;
    slot = ring[start].next;
  }

  let end = apex + outerSize;
  for (var i = 0u; i <= size; i++) {
    // The apex may go as far as the next outer edge that the ring touches.
    var stop = end;
    var ahead = slot;
    for (var j = i; j < size && stop == end; j++) {
      let edge = ring[ahead].edge;
      stop = select(end, apex + (edge + outerSize - apex % outerSize) % outerSize, edge < CHORD);
      ahead = ring[ahead].next;
    }
    let edge = ring[slot].edge;
    let isChord = i < size && edge >= CHORD;
    while (apex < stop && !(isChord && outerDistance(edge, apex + 1) > outerDistance(edge, apex))) {
      listTriangle(slot, OUTER + apex % outerSize, OUTER + (apex + 1) % outerSize);
      apex++;
    }
    if (isChord) {
      listTriangle(ring[slot].next, slot, OUTER + apex % outerSize);
    } else {
      apex++;
    }
    slot = ring[slot].next;
  }
}

fn listRemains() {
  let surround = params.keepOutside != 0 && size > 0;
  if (params.keepOutside != 0 && size == 0) {
    head = OUTER;
    size = outerSize;
  }
  if (size == 0) {
    return;
  }
  if (shape.arity == 2) {
    let start = startOf(0);
    reserve(1 + u32(surround));
    listLine(select(start, OUTER, surround), select(ring[start].next, start, surround));
    if (surround) {
      listLine(ring[start].next, OUTER + 1);
    }
  } else if (surround) {
    listSurround();
  } else {
    listFan();
  }
}
