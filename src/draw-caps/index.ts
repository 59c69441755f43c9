export { createCaps } from './caps.js';
export type * from './types.js';
