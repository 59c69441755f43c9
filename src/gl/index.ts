import type { GlContext } from './context.js';

/** An alias, so that the declarations do not offer the class as a value. */
export type Context = GlContext;
export { type ContextOptions, createContext } from './create-context.js';
