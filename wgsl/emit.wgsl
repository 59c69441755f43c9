// Writes the indices of the primitives that pass whole in crossed clusters. An item is a quad.

@group(0) @binding(4) var<uniform> shape: Shape;

fn itemCount() -> u32 {
  return atomicLoad(&work.counts[EMIT]) * 4;
}

fn handle(id: u32) {
  let spot = work.leaves[id >> 2].visit + (id & 3) * 4;
  let outcome = &outcomes[clusterAt(spot)];
  let quad = &work.leaves[leafAt(spot, (*outcome).first)].quads[id & 3];
  var pieces = atomicLoad(&(*quad).pieces);
  var place = (*outcome).offset + (*quad).offset;
  var primitive = primitiveAt(spot, (*outcome).first);
  if (canMove(primitive, place)) {
    loop {
      if ((pieces & 255) == PASSES) {
        output[place] = indices[primitive];
      }
      place += pieces & 127;
      primitive++;
      pieces >>= 8;
      if (pieces == 0) {
        break;
      }
    }
  }
}
