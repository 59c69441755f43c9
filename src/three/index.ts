export { clip } from './clip.js';
export type * from './types.js';
