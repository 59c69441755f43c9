// Lists in `newIndices` what remains of a polygon once it is cut, as slots of `polygon`.

import package::lib::batch::{batch, newIndices, Placement, planeOf, work};
import package::lib::plane::distanceTo;
import package::lib::polygon::{CHORD, cornerCount, head, OUTER, polygon, startOf};
import package::lib::sizes::NONE;

// The primitive as the view volume left it, in the slots from OUTER on. Its edge i has the label i.
var<private> outerCount: u32;
// The entries of `newIndices` that are listed.
var<private> listStart: u32;
var<private> listEnd: u32;

fn copyToOuter() {
  // A line's one real edge has the label 0, and keeps it.
  let start = startOf(0);
  var slot = select(start, head, start == NONE);
  for (var i = 0u; i < cornerCount; i++) {
    polygon[slot].edge = i;
    polygon[OUTER + i] = polygon[slot];
    polygon[OUTER + i].next = OUTER + (i + 1) % cornerCount;
    slot = polygon[slot].next;
  }
  outerCount = cornerCount;
}

fn reserve(primitives: u32) {
  listStart = atomicAdd(&work.counts.newPrimitives, primitives) * batch.arity;
  listEnd = listStart;
}

fn coincide(a: u32, b: u32) -> bool {
  return all(polygon[a].position == polygon[b].position);
}

fn listLine(a: u32, b: u32) {
  if (!coincide(a, b)) {
    newIndices[listEnd] = a;
    newIndices[listEnd + 1] = b;
    listEnd += 2;
  }
}

fn listTriangle(a: u32, b: u32, c: u32) {
  if (!(coincide(a, b) || coincide(b, c) || coincide(c, a))) {
    newIndices[listEnd] = a;
    newIndices[listEnd + 1] = b;
    newIndices[listEnd + 2] = c;
    listEnd += 3;
  }
}

// It takes room for `cornerCount - 2` triangles.
fn listFan() {
  var slot = polygon[head].next;
  for (var i = 2u; i < cornerCount; i++) {
    listTriangle(head, slot, polygon[slot].next);
    slot = polygon[slot].next;
  }
}

fn outerDistance(placement: Placement, edge: u32, corner: u32) -> f32 {
  return distanceTo(planeOf(placement, edge - CHORD), polygon[OUTER + corner % outerCount].position);
}

// Triangulates the outer polygon less the inner one with no further vertex, so there is no T-junction. It merges the two
// by the direction of their edges: a chord takes the outer corner furthest behind it, an outer edge an inner corner.
// It reserves room for `more` triangles too.
fn listSurround(placement: Placement, more: u32) {
  var chords = 0u;
  var slot = head;
  var start = NONE;
  for (var i = 0u; i < cornerCount; i++) {
    let onOuter = polygon[slot].edge < CHORD;
    chords += u32(!onOuter);
    start = select(start, slot, onOuter);
    slot = polygon[slot].next;
  }
  reserve(2 * chords + outerCount - cornerCount + more);

  var apex = 0u;
  if (start == NONE) {
    for (var i = 1u; i < outerCount; i++) {
      let edge = polygon[head].edge;
      apex = select(apex, i, outerDistance(placement, edge, i) < outerDistance(placement, edge, apex));
    }
  } else {
    apex = polygon[start].edge + 1;
    slot = polygon[start].next;
  }

  let end = apex + outerCount;
  for (var i = 0u; i <= cornerCount; i++) {
    // The apex may go as far as the next outer edge that the inner polygon touches.
    var stop = end;
    var ahead = slot;
    for (var j = i; j < cornerCount && stop == end; j++) {
      let edge = polygon[ahead].edge;
      stop = select(end, apex + (edge + outerCount - apex % outerCount) % outerCount, edge < CHORD);
      ahead = polygon[ahead].next;
    }
    let edge = polygon[slot].edge;
    let isChord = i < cornerCount && edge >= CHORD;
    for (; apex < stop; apex++) {
      if (isChord && outerDistance(placement, edge, apex + 1) > outerDistance(placement, edge, apex)) {
        break;
      }
      listTriangle(slot, OUTER + apex % outerCount, OUTER + (apex + 1) % outerCount);
    }
    if (isChord) {
      listTriangle(polygon[slot].next, slot, OUTER + apex % outerCount);
    } else {
      apex++;
    }
    slot = polygon[slot].next;
  }
}

// Unless `isInside`, the inner polygon counts as outside like the rest.
fn listRemains(placement: Placement, isInside: bool) {
  listStart = listEnd;
  let surround = placement.keepOutside != 0 && cornerCount > 0;
  if (placement.keepOutside != 0 && cornerCount == 0) {
    head = OUTER;
    cornerCount = outerCount;
  }
  if (cornerCount == 0) {
    return;
  }
  if (batch.arity == 2) {
    let start = startOf(0);
    reserve(1 + u32(surround));
    listLine(select(start, OUTER, surround), select(polygon[start].next, start, surround));
    if (surround) {
      listLine(polygon[start].next, OUTER + 1);
    }
  } else if (surround) {
    listSurround(placement, select(cornerCount - 2, 0u, isInside));
    if (!isInside) {
      listFan();
    }
  } else if (isInside || placement.keepOutside != 0) {
    reserve(cornerCount - 2);
    listFan();
  }
}
