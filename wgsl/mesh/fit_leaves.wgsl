// Fits each leaf's box to positions that have moved.

import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::hierarchy::{Box, Cluster};
import package::lib::sizes::{LEAF_SIZE, LEAVES_PER_CLUSTER};

struct Format {
  arity: u32,
  stride: u32,
}

@group(0) @binding(0) var<uniform> format: Format;
@group(0) @binding(1) var<storage> indices: array<u32>;
@group(0) @binding(2) var<storage> vertices: array<u32>;
@group(0) @binding(3) var<storage> clusters: array<Cluster>;
@group(0) @binding(4) var<storage, read_write> leafBoxes: array<Box>;

const EXPONENT_BITS = vec3u(0x7f800000);

// What is not finite counts as 0, or the box would say nothing of the other primitives. Only its bits can tell.
fn positionAt(corner: u32) -> vec3f {
  let at = indices[corner] * format.stride;
  let bits = vec3u(vertices[at], vertices[at + 1], vertices[at + 2]);
  return bitcast<vec3f>(select(bits, vec3u(), (bits & EXPONENT_BITS) == EXPONENT_BITS));
}

fn fitLeaf(cluster: Cluster, inCluster: u32) {
  let before = inCluster * LEAF_SIZE;
  if (before >= cluster.primitiveCount) {
    return;
  }
  let first = (cluster.firstPrimitive + before) * format.arity;
  let end = first + min(cluster.primitiveCount - before, LEAF_SIZE) * format.arity;
  var low = positionAt(first);
  var high = low;
  for (var corner = first + 1; corner < end; corner++) {
    let position = positionAt(corner);
    low = min(low, position);
    high = max(high, position);
  }
  leafBoxes[cluster.firstLeaf + inCluster] = Box(low, high);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, arrayLength(&clusters) * LEAVES_PER_CLUSTER);
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    fitLeaf(clusters[i / LEAVES_PER_CLUSTER], i % LEAVES_PER_CLUSTER);
  }
}
