// Copies the indices of clusters that pass whole. Sixteen invocations a cluster, which take neighbouring primitives.

@compute @workgroup_size(64)
fn main(invocation: Invocation) {
  let id = numberOf(invocation);
  if (id >= atomicLoad(&work.counts[COPY]) * 16) {
    return;
  }
  let outcome = &outcomes[outcomes[id >> 4].visit];
  moveRun((*outcome).first, (*outcome).offset, (*outcome).count, id & 15, 16);
}
