import type { Context as ContextClass } from './context.js';

/** An alias, so that the declarations do not offer the class as a value. */
export type Context = ContextClass;
export { type ContextOptions, createContext } from './create-context.js';
