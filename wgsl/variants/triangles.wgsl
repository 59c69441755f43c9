// For passes that move whole primitives: triangles.

alias Primitive = array<u32, 3>;
