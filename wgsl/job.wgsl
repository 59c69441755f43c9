// What `split` and `clip` share: their bindings, and how a job's results are written. Each job is cut once, into space
// taken in any order; `emit` restores the order.

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> shape: Shape;
@group(0) @binding(2) var<storage> clusters: array<Cluster>;
@group(0) @binding(3) var<storage> indices: array<u32>;
// Only read. It may be another range of the buffer of `fresh`, and a buffer has one access mode in a dispatch.
@group(0) @binding(4) var<storage, read_write> source: array<u32>;
@group(0) @binding(5) var<storage, read_write> fresh: array<u32>;
@group(0) @binding(6) var<storage, read_write> work: Work;
@group(0) @binding(7) var<storage, read_write> jobs: array<Job>;
@group(0) @binding(8) var<storage, read_write> listed: array<u32>;

fn primitiveOf(task: u32) -> u32 {
  return firstOf(task >> 16) + ((task >> 8) & (CLUSTER_SIZE - 1));
}

fn leafOfTask(task: u32) -> u32 {
  return leafOf(task >> 16, firstOf(task >> 16)) + ((task >> 12) & 15);
}

// The distances from which `cutBy` would interpolate.
fn cutDistances(plane: vec4f, corners: mat3x4f) -> vec3f {
  let distances = distancesTo(plane, corners);
  return select(distances, min(distances, vec3f(BARELY_OUTSIDE)), distances < vec3f());
}

fn ownCorner(position: vec4f, i: u32, distance: f32) -> Corner {
  return Corner(position, vec3f(vec3u(0, 1, 2) == vec3u(i)), distance, i, select(i + 1, 0, i + 1 == shape.arity));
}

fn writeVertex(corner: Corner, vertices: vec3u) -> u32 {
  let vertex = atomicAdd(&work.freshCount, 1);
  let attributeCount = shape.stride - shape.positionSize;
  let positionSize = shape.outStride - attributeCount;
  let position = bitcast<vec4u>(select(corner.position, project(corner.position), positionSize == 4));
  let at = vertex * shape.outStride;
  fresh[at] = position.x;
  fresh[at + 1] = position.y;
  fresh[at + 2] = position.z;
  if (positionSize == 4) {
    fresh[at + 3] = position.w;
  }
  let takesPart = corner.weights != vec3f();
  for (var i = 0u; i < attributeCount; i++) {
    let words = vertices * shape.stride + shape.positionSize + i;
    let bits = vec3u(source[words.x], source[words.y], source[words.z]);
    let values = bitcast<vec3f>(bits);
    let terms = pin(vec4f(select(vec3f(), values * corner.weights, takesPart), 0));
    // The weights add up to 1 only roughly, and a constant must stay what it is.
    let low = -largest(select(vec3f(-3e38), -values, takesPart).xyzz);
    let high = largest(select(vec3f(-3e38), values, takesPart).xyzz);
    let value = min(max(terms.x + terms.y + terms.z, low), high);
    let isFlat = (select(shape.flatMask.x, shape.flatMask.y, i >= 32) & (1u << (i & 31))) != 0;
    fresh[at + positionSize + i] = select(bitcast<u32>(value), bits.x, isFlat);
  }
  return shape.firstFresh + vertex;
}

// The primitive's own corners pass as indices, but with flat attributes only the first has the right values.
fn vertexFor(corner: Corner, vertices: vec3u) -> u32 {
  let takesPart = vec3u(corner.weights != vec3f());
  if ((dot(takesPart, vec3u(1)) != 1) | ((takesPart.x == 0) & any(shape.flatMask != vec2u()))) {
    return writeVertex(corner, vertices);
  }
  return dot(takesPart, vertices);
}

fn finish(job: u32, task: u32, first: u32, count: u32) {
  jobs[job].first = first;
  jobs[job].count = count;
  atomicAdd(&work.leaves[leafOfTask(task)].counts[(task >> 11) & 1], count << ((task >> 6) & 16));
}
