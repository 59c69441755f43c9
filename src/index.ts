export { createClipper } from './core/clipper.js';
export type * from './assembly/types.js';
export type { Matrix } from './base/matrix.js';
export type * from './clip/types.js';
export type * from './mesh/types.js';
export type * from './query/types.js';
export type * from './core/types.js';
export { ClipState } from './state/clip-state.js';
export type * from './state/types.js';
