// Lets `split` and `clip` record contour segments.

@group(0) @binding(9) var<storage, read_write> contour: Contour;

// `whole` and `trimmed` each hold a start and an end.
fn recordSegment(task: u32, k: u32, whole: mat2x4f, trimmed: mat2x4f) {
  let isLong = any((whole[0] != whole[1]).xyz | (trimmed[0] != trimmed[1]).xyz);
  if (isLong & (k >= params.viewPlaneCount) & (shape.sections != 0)) {
    contour.segments[atomicAdd(&contour.count, 1)] = Segment(
      whole[0].xyz,
      shape.firstPrimitive + primitiveOf(task),
      whole[1].xyz,
      outcomes[clusterAt(task)].partAndCount >> 9,
      trimmed[0].xyz,
      k - params.viewPlaneCount,
      trimmed[1].xyz,
      0,
    );
  }
}
