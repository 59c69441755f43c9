// For cuts in object space, whose positions have no w.

const CLIP_SPACE = false;
