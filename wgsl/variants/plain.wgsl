// The usual case: the inside of triangles, by a few planes. It needs less code and a fifth of the private memory.

const PLAIN = true;
const MOST_PLANES = 12u;
