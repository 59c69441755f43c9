import { selectCases, type Selection } from './cases/index.js';
import { judge } from './cases/targets.js';
import { contest } from './measure/contest.js';
import { describeAdapter } from './measure/device.js';
import type { Method } from './methods/method.js';
import { isTimed, type Report, type Timing } from './report/report.js';
import { HEIGHT, WIDTH } from './scene/scene.js';

export interface Settings extends Selection {
  /** How many times each method is timed. */
  rounds: number;
  /** The least number of steps in a sample. The GPU is awaited only after the last. Default 1. */
  steps?: number;
  /** The names of the methods to time. Default: all. Leaving out slow ones makes room for more rounds. */
  methods?: string[];
}

export interface Observer {
  /** `fraction` rises from 0 towards 1 over the whole run. */
  onProgress?(fraction: number, caseName: string, activity: string): void;
  onPicture?(caseName: string, method: string, picture: ImageData): void | Promise<void>;
  /** Gets the report so far, after each case. */
  onCase?(report: Report): void;
  /** Stops the run, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

function chosen(methods: Method[], { methods: wanted }: Settings, caseName: string): Method[] {
  const names = methods.map(({ name }) => name);
  const unknown = wanted?.find((name) => !names.includes(name));
  if (unknown !== undefined) throw new Error(`${caseName} has no method "${unknown}". It has ${names.join('; ')}.`);
  return methods.filter(({ name }) => wanted?.includes(name) ?? true);
}

export async function runBenchmark(settings: Settings, observer: Observer = {}): Promise<Report> {
  const { rounds, scale, steps = 1 } = settings;
  for (const [name, value] of Object.entries({ rounds, steps })) {
    if (!Number.isInteger(value) || value < 1) throw new RangeError(`The ${name} must be a whole number from 1 up.`);
  }
  if (!(scale > 0 && scale < Infinity)) throw new RangeError('The scale must be a positive number.');
  const cases = selectCases(settings);
  const report: Report = {
    date: new Date().toISOString(),
    adapter: await describeAdapter(),
    browser: navigator.userAgent,
    cores: navigator.hardwareConcurrency,
    width: WIDTH,
    height: HEIGHT,
    rounds,
    steps,
    scale,
    cases: [],
  };

  for (const [index, { name, lineup }] of cases.entries()) {
    const onProgress = (fraction: number, activity: string): void =>
      observer.onProgress?.((index + fraction) / cases.length, name, activity);
    onProgress(0, 'preparing the mesh');
    const { description, methods, targets } = await lineup();
    const results = await contest(chosen(methods, settings, name), {
      rounds,
      steps,
      onProgress,
      onPicture: (method, picture) => observer.onPicture?.(name, method, picture),
      signal: observer.signal,
    });
    const timingOf = (method: Method): Timing | undefined => [results.get(method) ?? []].flat().find(isTimed);
    report.cases.push({
      name,
      description,
      methods: [...results.values()],
      targets: targets.map((target) => judge(target, timingOf, rounds)),
    });
    observer.onCase?.(report);
  }
  return report;
}
