// For passes that move whole primitives: points.

alias Primitive = array<u32, 1>;
