import { calls } from './calls.ts';
import { diceFor } from './dice.ts';
import * as scenes from './scenes.ts';

const GENERATORS = { calls, ...scenes };

export const KINDS = Object.keys(GENERATORS);

/** A case, of 64 by 48 pixels unless its kind says otherwise, without its answers, the same for the same kind and seed. */
export const generate = (kind, seed) => ({
  name: `${kind}/${seed}`,
  size: [64, 48],
  ...GENERATORS[kind](diceFor(seed)),
});
