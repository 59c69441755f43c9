// For cuts in either space: `shape` says whether positions have a w.

const CLIP_SPACE = true;
