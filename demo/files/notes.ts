import { formatCount } from './limits.js';

/** A damaged file can have something new to report on every line. */
const MOST_WARNINGS = 20;

/** Gathers what the user is to be told about one file. */
export class Notes {
  private readonly warnings = new Set<string>();
  private readonly omissions = new Map<string, { count: number; first: string }>();

  readonly warn = (message: string): void => {
    this.warnings.add(this.warnings.size < MOST_WARNINGS || this.warnings.has(message) ? message : 'There is more.');
  };

  readonly leaveOut = (things: string, place: () => string): void => {
    if (!this.omissions.has(things)) this.omissions.set(things, { count: 0, first: place() });
    this.omissions.get(things)!.count++;
  };

  sentences(): string[] {
    const omissions = [...this.omissions].map(
      ([things, { count, first }]) =>
        `${things} were left out: ${first}${count > 1 ? ` and ${formatCount(count - 1)} more` : ''}.`,
    );
    return [...omissions, ...this.warnings];
  }
}
