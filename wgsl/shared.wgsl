// The structs that passes and host share. The host's offsets are in src/clip/layout.ts, and a test compares the two.

// A cluster has up to 16 leaves, a leaf 4 quads, and a quad 4 primitives. Hence the shifts by 4 and 2.
const CLUSTER_SIZE = 256u;
// Clusters in a block of the scan. Hence the shifts by 6.
const SCAN_BLOCK = 64u;
const NONE = 0xffffffffu;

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
  // The first cluster's first primitive / 16. See `leafOf`.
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

struct Box {
  low: vec3f,
  high: vec3f,
}

// What one encode found out about a cluster.
struct Outcome {
  // The planes that its leaves must be tested against. None unless it is crossed.
  planes: vec3u,
  // Its primitives in the output, and the place of the first.
  count: u32,
  offset: u32,
}

// The same for a leaf of a crossed cluster.
struct Leaf {
  planes: array<u32, 3>,
  // 16 bits a quad: its primitives in the output. `sum` turns them into places within the cluster.
  counts: array<atomic<u32>, 2>,
  // The quad's first job << 8 | a bit for each primitive that is a job << 4 | one for each that passes whole.
  quads: array<u32, 4>,
}

// The counters go on past capacity, so that the host can tell an overflow.
struct Work {
  jobCount: atomic<u32>,
  freshCount: atomic<u32>,
  listedCount: atomic<u32>,
  // The jobs that are left to `clip`, the crossed clusters, and the leaves to test and to emit.
  queuedCount: atomic<u32>,
  crossedCount: atomic<u32>,
  testCount: atomic<u32>,
  emitCount: atomic<u32>,
  // The primitives in the output of each block of 64 clusters.
  sums: array<atomic<u32>, 1024>,
  leaves: array<Leaf>,
}

// A primitive to cut, and where its `count` replacements lie in the list.
struct Job {
  // cluster << 16 | the primitive's place in the cluster << 8 | the one plane that crosses it, or SEVERAL
  task: u32,
  first: u32,
  count: u32,
  // Entry i of the queue for `clip` lies in job i, as that pass has no binding to spare.
  queued: u32,
}

const SEVERAL = 127u;
// Set beside the plane if only the primitive's contour is wanted.
const UNCUT = 128u;

struct Dispatch {
  x: atomic<u32>,
  y: u32,
  z: u32,
}

struct Launch {
  // By the constants below. That of `test` has a buffer of its own, as no dispatch may write where its arguments lie.
  passes: array<Dispatch, 6>,
  draw: array<u32, 5>,
}

const SIFT = 0u;
const SPLIT = 1u;
const CLIP = 2u;
const SUM = 3u;
const COPY = 4u;
const EMIT = 5u;
