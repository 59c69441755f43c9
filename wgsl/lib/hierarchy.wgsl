// The boxes around a mesh's primitives. Leaves and groups are plain boxes.

struct Box {
  low: vec3f,
  high: vec3f,
}

// Up to CLUSTER_SIZE consecutive primitives of one part. It starts as a `Box` does.
struct Cluster {
  low: vec3f,
  firstPrimitive: u32,
  high: vec3f,
  primitiveCount: u32,
  firstLeaf: u32,
  // The first part of the solid that it bounds.
  body: u32,
}
