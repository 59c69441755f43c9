// Writes the pieces of each job where its primitive stood. An item is a job.

@group(0) @binding(4) var<uniform> shape: Shape;
@group(0) @binding(5) var<storage> jobs: array<Job>;

fn itemCount() -> u32 {
  return atomicLoad(&work.counts[SPLIT]) + atomicLoad(&work.counts[CLIP]);
}

fn handle(id: u32) {
  let splitCount = atomicLoad(&work.counts[SPLIT]);
  let job = jobs[select(id, arrayLength(&jobs) - 1 - (id - splitCount), id >= splitCount)];
  let outcome = &outcomes[clusterAt(job.task)];
  let quad = &work.leaves[leafAt(job.task, (*outcome).first)].quads[quadAt(job.task)];
  let pieces = atomicLoad(&(*quad).pieces) & (ONES * 127);
  let shift = (job.task & 3) * 8;
  let before = ((pieces * 0x01010100) >> shift) & 255;
  let count = select((pieces >> shift) & 255, 0, job.task >= UNCUT);
  moveRun(job.first, (*outcome).offset + (*quad).offset + before, count, 0, 1);
}
