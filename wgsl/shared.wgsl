// The structs that passes and host share. The host's offsets are in src/clip/layout.ts, and a test compares the two.

const CLUSTER_SIZE = 64u;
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
  // The number, in the whole mesh, of the chunk's first primitive.
  firstPrimitive: u32,
  sections: u32,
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
  // part << 8 | count
  partAndCount: u32,
}

struct PartBox {
  low: vec3f,
  // Parts of one round have disjoint boxes, so their caps can share a stencil.
  round: u32,
  high: vec3f,
  // 0 if the part may have moved out of the box.
  fits: u32,
}

// What one encode found out about a cluster.
struct Outcome {
  // The planes that its primitives must be tested against.
  planes: vec3u,
  // The head of its list of jobs.
  lastJob: atomic<u32>,
  // A bit for each primitive that passes whole.
  kept: array<atomic<u32>, 2>,
  // Its primitives in the output, and the place of the first.
  count: atomic<u32>,
  offset: u32,
}

// The counters go on past capacity, so that the host can tell an overflow.
struct Work {
  jobCount: atomic<u32>,
  freshCount: atomic<u32>,
  listedCount: atomic<u32>,
  outcomes: array<Outcome>,
}

// A primitive to clip, and where its `count` replacements lie in the list.
struct Job {
  primitive: u32,
  cluster: u32,
  previous: u32,
  first: u32,
  count: u32,
}

struct Dispatch {
  x: atomic<u32>,
  y: u32,
  z: u32,
}

struct Launch {
  whole: Dispatch,
  crossed: Dispatch,
  draw: array<u32, 5>,
}

// Where a plane crosses a triangle, directed as the edge of a cap that keeps the inside.
struct Segment {
  // Before any other plane trims it.
  start: vec3f,
  primitive: u32,
  end: vec3f,
  part: u32,
  // What the other planes leave of it; two equal points if nothing.
  trimmedStart: vec3f,
  // Counts from the first user plane.
  plane: u32,
  trimmedEnd: vec3f,
  // Its place among the segments that are drawn with it.
  rank: u32,
}

struct Contour {
  count: atomic<u32>,
  segments: array<Segment>,
}
