import { signal } from '@preact/signals-core';

/** What went wrong last, until it is dismissed. */
export const problem = signal('');

/** What was left out of the model or mended, until it is dismissed. */
export const warnings = signal<string[]>([]);

export function report(error: unknown): void {
  problem.value = error instanceof Error ? error.message : String(error);
}
