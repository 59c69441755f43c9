export type { Context } from './context.js';
export { type ContextOptions, createContext } from './create-context.js';
