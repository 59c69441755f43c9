// Writes the instance buffer that an assembly is drawn with. The host lists the instances as runs, so that its own work
// follows the planes, and not the number of instances.

import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::params::{fromOrigin, params};

// An instance as the assembly keeps it.
struct StoredInstance {
  xAxis: vec3f,
  // Its place in the caller's list.
  index: u32,
  yAxis: vec3f,
  zAxis: vec3f,
  translation: vec3f,
  // What rounding the translation to floats took from it.
  translationRest: vec3f,
}

// What the caller's vertex shader gets.
struct DrawnInstance {
  matrix: array<f32, 16>,
  index: u32,
}

// Consecutive stored instances, which end where the next run starts.
struct Run {
  firstStored: u32,
  firstDrawn: u32,
}

struct Runs {
  runCount: u32,
  drawnCount: u32,
  // Whether the matrices are to go on to clip space.
  toClipSpace: u32,
  runs: array<Run>,
}

@group(0) @binding(1) var<storage> storedInstances: array<StoredInstance>;
@group(0) @binding(2) var<storage> list: Runs;
@group(0) @binding(3) var<storage, read_write> drawnInstances: array<DrawnInstance>;

fn runOf(drawn: u32) -> Run {
  var low = 0u;
  var high = list.runCount;
  while (high - low > 1) {
    let middle = (low + high) / 2;
    if (list.runs[middle].firstDrawn <= drawn) {
      low = middle;
    } else {
      high = middle;
    }
  }
  return list.runs[low];
}

fn writeInstance(drawn: u32) {
  let run = runOf(drawn);
  let stored = storedInstances[run.firstStored + drawn - run.firstDrawn];
  var m = mat4x4f(vec4f(stored.xAxis, 0), vec4f(stored.yAxis, 0), vec4f(stored.zAxis, 0), vec4f(stored.translation, 1));
  if (list.toClipSpace != 0) {
    m[3] = fromOrigin(m[3]) + vec4f(stored.translationRest, 0);
    m = params.matrix * m;
  }
  let columns = array(
    m[0].x, m[0].y, m[0].z, m[0].w, m[1].x, m[1].y, m[1].z, m[1].w,
    m[2].x, m[2].y, m[2].z, m[2].w, m[3].x, m[3].y, m[3].z, m[3].w
  );
  drawnInstances[drawn] = DrawnInstance(columns, stored.index);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, list.drawnCount);
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    writeInstance(i);
  }
}
