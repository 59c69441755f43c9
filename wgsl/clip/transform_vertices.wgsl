// For `space: 'clip'`: writes the mesh's own vertices in clip space.

import package::lib::batch::{batch, transformedVertices, vertices};
import package::lib::dispatch::{Invocation, shareOf, WORKGROUP_SIZE};
import package::lib::params::toClipSpace;
import package::lib::primitives::{attributeSize, positionOf};

fn transformVertex(vertex: u32) {
  let position = bitcast<vec4u>(toClipSpace(positionOf(vertex)));
  let at = vertex * batch.outStride;
  transformedVertices[at] = position.x;
  transformedVertices[at + 1] = position.y;
  transformedVertices[at + 2] = position.z;
  transformedVertices[at + 3] = position.w;
  for (var i = 0u; i < attributeSize(); i++) {
    transformedVertices[at + 4 + i] = vertices[vertex * batch.stride + batch.positionSize + i];
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let share = shareOf(invocation, batch.vertexCount);
  for (var i = share.first; i < share.end; i += WORKGROUP_SIZE) {
    transformVertex(i);
  }
}
