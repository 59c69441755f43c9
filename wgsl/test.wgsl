// Tests the primitives of crossed clusters, and makes a job of each that a plane crosses. One workgroup a cluster.

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> shape: Shape;
@group(0) @binding(2) var<storage> clusters: array<Cluster>;
@group(0) @binding(3) var<storage> indices: array<u32>;
@group(0) @binding(4) var<storage> source: array<u32>;
@group(0) @binding(5) var<storage> visits: array<u32>;
@group(0) @binding(6) var<storage, read_write> work: Work;
@group(0) @binding(7) var<storage, read_write> jobs: array<Job>;
@group(0) @binding(8) var<storage, read_write> jobLaunch: Dispatch;

@compute @workgroup_size(CLUSTER_SIZE)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let c = visits[shape.clusterCount - 1 - group.x];
  let cluster = &clusters[shape.firstCluster + c];
  if (lane >= ((*cluster).partAndCount & 0xff)) {
    return;
  }
  let primitive = (*cluster).first + lane;
  let outcome = &work.outcomes[c];
  let flags = flagsOf(cornersOf(verticesOf(primitive)), (*outcome).planes);
  let fate = fateOf(flags);
  if (fate == WHOLE) {
    atomicOr(&(*outcome).kept[lane / 32], 1u << (lane % 32));
    atomicAdd(&(*outcome).count, 1);
  }
  if (fate == CUT || (shape.sections & flags & CROSSES_USER) != 0) {
    let job = atomicAdd(&work.jobCount, 1);
    if (job < arrayLength(&jobs)) {
      jobs[job] = Job(primitive, c, atomicExchange(&(*outcome).lastJob, job), 0, 0);
      atomicMax(&jobLaunch.x, job / 64 + 1);
    }
  }
}
