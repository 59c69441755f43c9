export { createClipper } from './clipper.js';
export type * from './clip/types.js';
export type * from './section/types.js';
export type * from './types.js';
export { ClipState } from './state/clip-state.js';
export type * from './state/types.js';
