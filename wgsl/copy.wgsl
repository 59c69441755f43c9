// Copies the indices of clusters that pass whole. Sixteen invocations a cluster, which take neighbouring primitives.

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= atomicLoad(&work.counts[COPY]) * 16) {
    return;
  }
  let outcome = &outcomes[outcomes[id.x >> 4].visit];
  moveRun((*outcome).first, (*outcome).offset, (*outcome).count, id.x & 15, 16);
}
