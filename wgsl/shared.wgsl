// The structs that passes and host share. The host's offsets are in src/clip/layout.ts, and a test compares the two.

// A group has up to 16 clusters, a cluster 16 leaves, a leaf 4 quads, and a quad 4 primitives. Hence most shifts.
// A spot names a primitive of the piece, or the leaf or quad that it starts: cluster << 8 | its place in the cluster.
const CLUSTER_SIZE = 256u;
// Clusters in a block of the scan. Hence the shifts by 6.
const SCAN_BLOCK = 64u;
const NONE = 0xffffffffu;

// For workgroups of 64. A software adapter finds the global id by eight divisions, and this number by none.
struct Invocation {
  @builtin(workgroup_id) group: vec3u,
  @builtin(local_invocation_index) lane: u32,
}

fn numberOf(invocation: Invocation) -> u32 {
  return invocation.group.x * 64 + invocation.lane;
}

// One encode. Planes are in the mesh's space, relative to `origin`; those of the view volume come first.
struct Params {
  serial: u32,
  planeCount: u32,
  viewPlaneCount: u32,
  keepOutside: u32,
  origin: vec3f,
  // Always 0, which the compiler cannot know. See `pin`.
  zero: u32,
  matrix: mat4x4f,
  planes: array<vec4f, 70>,
}

// What stays the same for one piece of a cut. Strides count floats.
struct Shape {
  arity: u32,
  positionSize: u32,
  stride: u32,
  outStride: u32,
  vertexCount: u32,
  // The index of the first vertex that clipping makes.
  firstFresh: u32,
  firstCluster: u32,
  clusterCount: u32,
  // The first cluster's first primitive / 16. See `leafAt`.
  firstLeaf: u32,
  // The number, in the whole mesh, of the chunk's first primitive.
  firstPrimitive: u32,
  sections: u32,
  // 1 for triangles without flat attributes, which `split` can take.
  splits: u32,
  // Bit i is set if the i-th float after the position is flat.
  flatMask: vec2u,
  // The least and greatest w of any position.
  wRange: vec2f,
}

// Up to CLUSTER_SIZE consecutive primitives of one part.
struct Cluster {
  low: vec3f,
  first: u32,
  high: vec3f,
  // part << 9 | count
  partAndCount: u32,
}

fn countOf(partAndCount: u32) -> u32 {
  return partAndCount & 511;
}

struct Box {
  low: vec3f,
  high: vec3f,
}

// What one encode found out about a cluster.
struct Outcome {
  // The planes that its leaves must be tested against; none if it passes whole. A removed one has no planes or count.
  planes: vec3u,
  // Its primitives in the output, and the place of the first.
  count: u32,
  offset: u32,
  // Copied from the `Cluster`, and entry i of a list of clusters, so that later passes read one buffer for all three.
  // The list has whole clusters from the front and crossed ones from the back, in any order.
  first: u32,
  partAndCount: u32,
  visit: u32,
}

// The same for a leaf of a crossed cluster.
struct Leaf {
  planes: vec3u,
  // Entry i of a list: first of the groups to classify, whose `planes` lie here too, then of the spots of the leaves to
  // test, and last of those to emit.
  visit: u32,
  quads: array<Quad, 4>,
}

struct Quad {
  // A byte a primitive: PASSES, or the number of pieces that replace it. That is at most 73, so three add up in a byte.
  pieces: atomic<u32>,
  // Where they start in the cluster's output.
  offset: u32,
}

// One piece, which is the primitive itself.
const PASSES = 0x81u;
// A 1 in each byte.
const ONES = 0x01010101u;
const BYTES = vec4u(1, 1 << 8, 1 << 16, 1 << 24);

// The counters go on past capacity, so that the host can tell an overflow.
struct Work {
  // The entries in the list of each pass, by the constants below.
  counts: array<atomic<u32>, 7>,
  freshCount: atomic<u32>,
  listedCount: atomic<u32>,
  // The primitives in the output of each block of 64 clusters.
  sums: array<atomic<u32>, 1024>,
  leaves: array<Leaf>,
}

// A primitive to cut. Those for `split` fill their array from the front, and those for `clip` from the back.
struct Job {
  // Its spot | UNCUT | for `split`, the plane that crosses it << 24
  task: u32,
  // Where its pieces start in the list.
  first: u32,
}

// Only the primitive's contour is wanted.
const UNCUT = 0x80000000u;

// The arguments of the indirect commands.
struct Launch {
  // The workgroups of `clip`, one for 64 jobs. An invocation with no job would still have to zero its polygon.
  x: atomic<u32>,
  y: u32,
  z: u32,
  draw: array<u32, 5>,
}

const SPLIT = 0u;
const CLIP = 1u;
const SIFT = 2u;
const TEST = 3u;
const COPY = 4u;
const EMIT = 5u;
const CLASSIFY = 6u;
