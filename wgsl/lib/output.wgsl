// Moves whole primitives to the output. Its variants are `points`, `lines` and, with neither, triangles.

@if(points) const ARITY = 1;
@elif(lines) const ARITY = 2;
@else const ARITY = 3;

struct Primitive {
  corners: array<u32, ARITY>,
}

// The first two are `indices` and `newIndices` of batch.wgsl, by the primitive.
@group(0) @binding(8) var<storage> primitives: array<Primitive>;
@group(0) @binding(16) var<storage, read_write> newPrimitives: array<Primitive>;
@group(0) @binding(19) var<storage, read_write> output: array<Primitive>;

// A mirrored triangle keeps its first corner, which holds the flat attributes.
fn writeOutput(place: u32, primitive: Primitive, mirrored: u32) {
  @if(points || lines) {
    output[place] = primitive;
  } @else {
    let given = vec3u(primitive.corners[0], primitive.corners[1], primitive.corners[2]);
    let wound = select(given, given.xzy, mirrored != 0);
    output[place] = Primitive(array(wound.x, wound.y, wound.z));
  }
}
