// For passes that move whole primitives: lines.

alias Primitive = array<u32, 2>;
