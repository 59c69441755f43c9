// Finds a cluster of the piece, and its leaves. Needs `shape` and `clusters`.

fn firstOf(c: u32) -> u32 {
  return clusters[shape.firstCluster + c].first;
}

fn countOf(c: u32) -> u32 {
  return clusters[shape.firstCluster + c].partAndCount & 511;
}

// The first leaf of the cluster that starts at `first`. A spare leaf each lets clusters start anywhere with no table.
fn leafOf(c: u32, first: u32) -> u32 {
  return (first >> 4) + c - shape.firstLeaf;
}
