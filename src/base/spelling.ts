// Warns of misspelt options. It cannot throw, as programs that pass an unknown one must keep working.
import { cached } from './cached.js';

/** Every key of the options, as the compiler checks. `false` marks one that is accepted, but never suggested. */
export type OptionNames<Options> = Readonly<Record<keyof Options, boolean>>;

/** `what` names the call and the argument. */
export type SpellingCheck = (what: string, options: unknown) => void;

/** The fewest letters to insert, delete or replace to turn one word into the other (Levenshtein). */
function editsBetween(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

/** The distance up to which a key is taken for an attempt at a name. */
const NEAR = 0.45;

/** From 0 to 1. A key that holds a name, as `byteStride` does, is near it, and so is one that a name begins with. */
function distance(key: string, name: string): number {
  const [a, b] = [key.toLowerCase(), name.toLowerCase()];
  const share = editsBetween(a, b) / Math.max(a.length, b.length);
  return a.includes(b) || b.startsWith(a) ? share * NEAR : share;
}

/**
 * Makes a check that warns once of each unknown key, with the nearest name. Objects that describe data often carry
 * more, such as a part's name. With `isData`, only a key that is near a name which the object lacks counts as misspelt.
 */
export function spellingCheck<Options>(names: OptionNames<Options>, { isData = false } = {}): SpellingCheck {
  const known = new Set(Object.keys(names));
  const suggested = [...known].filter((name) => names[name as keyof Options]);
  /** For each unknown key so far, the name to suggest, or '' if there is nothing more to say. */
  const hints = new Map<string, string>();
  const hintFor = (key: string): string => {
    const nearest = suggested.reduce((best, name) => (distance(key, name) < distance(key, best) ? name : best));
    return isData && distance(key, nearest) > NEAR ? '' : nearest;
  };

  function judge(what: string, options: Record<string, unknown>, key: string): void {
    const hint = cached(hints, key, () => hintFor(key));
    if (!hint || options[key] === undefined || (isData && hint in options)) return;
    hints.set(key, '');
    console.warn(`webgpu-clip: ${what} has no option "${key}", and ignores it. The nearest name is "${hint}".`);
  }

  return (what, options) => {
    // An array in place of options would have a key for each of its values.
    if (typeof options !== 'object' || Array.isArray(options) || ArrayBuffer.isView(options)) return;
    for (const key in options) if (!known.has(key)) judge(what, options as Record<string, unknown>, key);
  };
}
