export { createOcclusion } from './occlusion.js';
export type * from './types.js';
