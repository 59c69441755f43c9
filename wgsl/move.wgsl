// What `copy`, `emit` and `place` share: their bindings, and how primitives reach the output. Needs `Primitive`.

// The mesh's primitives, or for `place` the list of pieces.
@group(0) @binding(0) var<storage> indices: array<Primitive>;
@group(0) @binding(1) var<storage> outcomes: array<Outcome>;
@group(0) @binding(2) var<storage, read_write> work: Work;
@group(0) @binding(3) var<storage, read_write> output: array<Primitive>;

// Asked before a loop, this also spares the compiler's bounds checks in it from finding the lengths at every turn.
fn canMove(primitive: u32, place: u32) -> bool {
  return (primitive < arrayLength(&indices)) & (place < arrayLength(&output));
}

// Moves primitives `start`, `start + step` and so on of the `count` that lie at `first` and belong at `place`.
fn moveRun(first: u32, place: u32, count: u32, start: u32, step: u32) {
  var i = start;
  if ((i < count) & canMove(first, place)) {
    loop {
      output[place + i] = indices[first + i];
      i += step;
      if (i >= count) {
        break;
      }
    }
  }
}
