// Lines or triangles, inside or outside, by the view volume and 64 planes.

const PLAIN = false;
const MOST_PLANES = 70u;
