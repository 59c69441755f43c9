// Copies the indices of clusters that pass whole. A workgroup takes a cluster, and its lanes neighbouring primitives.

fn itemCount() -> u32 {
  return atomicLoad(&work.counts[COPY]) * LANES;
}

fn handle(id: u32) {
  let outcome = &outcomes[outcomes[id / LANES].visit];
  moveRun((*outcome).first, (*outcome).offset, (*outcome).count, id % LANES, LANES);
}
