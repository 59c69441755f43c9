import { type Method, Unavailable } from '../methods/method.js';
import type { MethodReport, Timing } from '../report/report.js';
import { Contender } from './contender.js';
import { comparePictures } from './pictures.js';

export interface ContestOptions {
  rounds: number;
  /** The least number of steps in a sample. */
  steps?: number;
  /** `fraction` rises from 0 towards 1. */
  onProgress(fraction: number, activity: string): void;
  onPicture(method: string, picture: ImageData): void | Promise<void>;
  signal?: AbortSignal;
}

/** Lets the methods take turns, and reports on each, in the order given. One that throws drops out, with its reason. */
export async function contest(methods: Method[], options: ContestOptions): Promise<Map<Method, MethodReport>> {
  const { rounds, steps, onProgress, onPicture, signal } = options;
  const contenders = methods.map((method) => new Contender(method, steps));
  const reports = new Map<Method, MethodReport>();
  const references = new Map<string | undefined, { name: string; picture: ImageData }>();
  let turnsTaken = 0;

  async function takeTurns(
    activity: string,
    first: number,
    turn: (contender: Contender) => Promise<void>,
  ): Promise<void> {
    for (const contender of [...contenders.slice(first), ...contenders.slice(0, first)]) {
      const { method } = contender;
      signal?.throwIfAborted();
      onProgress(turnsTaken++ / (methods.length * (rounds + 2)), `${activity}: ${method.name}`);
      if (reports.has(method)) continue;
      await turn(contender).catch((error: unknown) => {
        const reason = error instanceof Error ? error.message : String(error);
        reports.set(method, { name: method.name, reason, failed: !(error instanceof Unavailable) });
      });
    }
  }

  async function conclude(contender: Contender): Promise<Timing> {
    const { name, shows } = contender.method;
    const timing = await contender.timing();
    const picture = await contender.picture();
    if (!picture) return timing;
    await onPicture(name, picture);
    const reference = references.get(shows);
    if (reference)
      return { ...timing, image: { against: reference.name, ...comparePictures(reference.picture, picture) } };
    references.set(shows, { name, picture });
    return timing;
  }

  try {
    await takeTurns('warming up', 0, (contender) => contender.start());
    // Each round begins with another method, so that a slow drift of the machine favours none.
    for (let round = 0; round < rounds; round++) {
      await takeTurns(`round ${round + 1} of ${rounds}`, round % methods.length, (contender) => contender.sample());
    }
    await takeTurns('checking', 0, async (contender) => void reports.set(contender.method, await conclude(contender)));
  } finally {
    await Promise.allSettled(contenders.map((contender) => contender.stop()));
  }
  return new Map(methods.map((method) => [method, reports.get(method)!]));
}
