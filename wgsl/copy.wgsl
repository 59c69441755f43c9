// Copies the indices of clusters that pass whole. Sixteen items a cluster, which take neighbouring primitives.

fn itemCount() -> u32 {
  return atomicLoad(&work.counts[COPY]) * 16;
}

fn handle(id: u32) {
  let outcome = &outcomes[outcomes[id >> 4].visit];
  moveRun((*outcome).first, (*outcome).offset, (*outcome).count, id & 15, 16);
}
