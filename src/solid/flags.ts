// What reading a mesh as a solid finds out about each triangle.

/** It faces into the solid. */
export const FLIPPED = 1;
/** It encloses nothing. */
export const SHEET = 2;
