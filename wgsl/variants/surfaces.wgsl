// For cuts that have no contours. It stands in for narrow.wgsl, segment.wgsl and chords.wgsl.

fn narrow(found: vec4u, cluster: Cluster) -> vec4u {
  return found;
}

fn recordSegment(task: u32, k: u32, whole: mat2x4f, trimmed: mat2x4f) {}

fn recordSegments(corners: mat3x4f, candidates: vec3u, task: u32) {}
