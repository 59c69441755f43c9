// What `split` and `clip` share: their bindings, and how a job's results are written. Each job is cut once, into space
// taken in any order; `place` restores the order.

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> shape: Shape;
@group(0) @binding(2) var<storage> outcomes: array<Outcome>;
@group(0) @binding(3) var<storage> indices: array<u32>;
// Only read. It may be another range of the buffer of `fresh`, and a buffer has one access mode in a dispatch.
@group(0) @binding(4) var<storage, read_write> source: array<u32>;
@group(0) @binding(5) var<storage, read_write> fresh: array<u32>;
@group(0) @binding(6) var<storage, read_write> work: Work;
@group(0) @binding(7) var<storage, read_write> jobs: array<Job>;
@group(0) @binding(8) var<storage, read_write> listed: array<u32>;

fn primitiveOf(task: u32) -> u32 {
  return primitiveAt(task, outcomes[clusterAt(task)].first);
}

fn leafOf(task: u32) -> u32 {
  return leafAt(task, outcomes[clusterAt(task)].first);
}

// The distances from which `cutBy` would interpolate.
fn cutDistances(plane: vec4f, corners: mat3x4f) -> vec3f {
  let distances = distancesTo(plane, corners);
  return select(distances, vec3f(BARELY_OUTSIDE), (distances < vec3f()) & (distances > vec3f(BARELY_OUTSIDE)));
}

// Returns where in `fresh` the vertex's attributes start.
fn writePosition(vertex: u32, position: vec4f) -> u32 {
  let at = vertex * shape.outStride;
  let projects = CLIP_SPACE && shape.outStride - shape.stride + shape.positionSize == 4;
  let bits = bitcast<vec4u>(select(position, project(position), projects));
  fresh[at] = bits.x;
  fresh[at + 1] = bits.y;
  fresh[at + 2] = bits.z;
  if (projects) {
    fresh[at + 3] = bits.w;
  }
  return at + 3 + u32(projects);
}

// The i-th float after the position, of each vertex.
fn attributeOf(vertices: vec3u, i: u32) -> vec3u {
  let words = vertices * shape.stride + shape.positionSize + i;
  return vec3u(source[words.x], source[words.y], source[words.z]);
}

// The weights add up to 1 only roughly, and a constant must stay what it is. Hence the bounds.
// A zero loses its sign, which would depend on the pass and on the edge's direction.
fn bounded(value: f32, low: f32, high: f32) -> u32 {
  let bits = bitcast<u32>(select(select(value, high, value > high), low, value < low));
  return select(bits, 0, bits == 0x80000000);
}

fn finish(job: u32, task: u32, first: u32, count: u32) {
  jobs[job].first = first;
  atomicAdd(&work.leaves[leafOf(task)].quads[quadAt(task)].pieces, count << ((task & 3) * 8));
}
