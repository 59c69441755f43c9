// Finds what a spot names. A task serves as a spot. `first` is the first primitive of its cluster. Needs `shape`.

fn clusterAt(spot: u32) -> u32 {
  return (spot >> 8) & 0xffff;
}

fn primitiveAt(spot: u32, first: u32) -> u32 {
  return first + (spot & 255);
}

// A spare leaf for each cluster lets clusters start anywhere with no table.
fn leafAt(spot: u32, first: u32) -> u32 {
  return ((first + (spot & 240)) >> 4) + clusterAt(spot) - shape.firstLeaf;
}

fn quadAt(spot: u32) -> u32 {
  return (spot >> 2) & 3;
}

// A 1 in the byte of each primitive of the quad at `spot` that is among the cluster's first `count`.
fn presentAt(spot: u32, count: u32) -> u32 {
  return dot(select(vec4u(), BYTES, vec4i(0, 1, 2, 3) < vec4(i32(count - (spot & 255)))), vec4u(1));
}
