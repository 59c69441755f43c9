import { triangleCount } from '../meshes/mesh.js';
import type { Method, Trial } from '../methods/method.js';
import type { Timing } from '../report/report.js';
import { deviceFor } from './device.js';
import { Meter } from './meter.js';
import { timePasses } from './passes.js';
import { median } from './statistics.js';

/** A sample repeats its step until it lasts this long, so that a fast GPU is not timed by the wait for its answer. */
const SAMPLE_MS = 100;

const PROFILED_STEPS = 3;

type Sample = Record<'ms' | 'encodeMs' | 'objects' | 'computePasses', number>;

/** One method while it is measured. Its calls reject if the device has reported an error. */
export class Contender {
  /** Each is the mean over its steps. */
  readonly #samples: Sample[] = [];
  readonly #pauses: number[] = [];
  readonly #shares: number[] = [];
  #device?: GPUDevice;
  #meter!: Meter;
  #trial!: Trial;
  #error?: string;
  #stepsPerSample: number;
  #angle = 0;

  constructor(
    readonly method: Method,
    leastSteps = 1,
  ) {
    this.#stepsPerSample = method.pauseMs ? 1 : leastSteps;
  }

  /** Prepares the method, and warms it up at both ends of the planes' travel. */
  async start(): Promise<void> {
    const device = (this.#device = await deviceFor(this.method));
    device.addEventListener('uncapturederror', ({ error }) => (this.#error ??= error.message));
    void device.lost.then(({ message }) => (this.#error ??= `the device was lost: ${message}`));
    this.#meter = new Meter(device);
    this.#trial = await this.method.start(device);
    await this.#trial.step(-1);
    await this.#finish();
    while ((await this.#run()).ms * this.#stepsPerSample < SAMPLE_MS && !this.method.pauseMs) this.#stepsPerSample *= 2;
  }

  /** The phases depend on the round alone, so all methods start on the same frames. A faster one goes on further. */
  async sample(): Promise<void> {
    this.#angle = 1.75 * (this.#samples.length + 1);
    this.#samples.push(await this.#run());
    this.#pauses.push(this.#trial.longestPauseMs?.() ?? 0);
    this.#shares.push((await this.#trial.shareDrawn?.()) ?? 1);
  }

  async timing(): Promise<Timing> {
    const all = (key: keyof Sample): number[] => this.#samples.map((sample) => sample[key]);
    const samples = all('ms');
    const triangles = triangleCount(this.method.scene.mesh);
    return {
      name: this.method.name,
      triangles,
      medianMs: median(samples),
      minMs: Math.min(...samples),
      maxMs: Math.max(...samples),
      samplesMs: samples,
      stepsPerSample: this.#stepsPerSample,
      trianglesPerSecond: (1000 * triangles) / median(samples),
      gpuBytes: this.#meter.bytes,
      objectsPerStep: Math.max(...all('objects')),
      computePassesPerStep: Math.max(...all('computePasses')),
      encodeMs: this.#trial.encodeMs && median(all('encodeMs')),
      longestPauseMs: this.#trial.longestPauseMs && median(this.#pauses),
      shareDrawn: this.#trial.shareDrawn && median(this.#shares),
      passesMs: await this.#profile(),
    };
  }

  /** What the method makes in the middle of the travel. */
  async picture(): Promise<ImageData | undefined> {
    if (!this.#trial.picture) return undefined;
    await this.#trial.step(0);
    const picture = await this.#trial.picture();
    await this.#finish();
    return picture;
  }

  async stop(): Promise<void> {
    await this.#trial?.stop?.();
    this.#device?.destroy();
  }

  /** Advances by an irrational share of a turn, so that no phase comes twice. */
  #step(): void | Promise<void> {
    return this.#trial.step(Math.cos((this.#angle += 2.4)));
  }

  async #run(): Promise<Sample> {
    const { pauseMs } = this.method;
    if (pauseMs) await new Promise((resolve) => setTimeout(resolve, pauseMs));
    const before = this.#counters();
    for (let i = 0; i < this.#stepsPerSample; i++) await this.#step();
    await this.#finish();
    const sample = this.#counters();
    for (const key of Object.keys(sample) as (keyof Sample)[]) {
      sample[key] = (sample[key] - before[key]) / this.#stepsPerSample;
    }
    return sample;
  }

  async #finish(): Promise<void> {
    await this.#device!.queue.onSubmittedWorkDone();
    if (this.#error) throw new Error(this.#error);
  }

  #counters(): Sample {
    const { objects, computePasses } = this.#meter;
    return { ms: performance.now(), objects, computePasses, encodeMs: this.#trial.encodeMs?.() ?? 0 };
  }

  async #profile(): Promise<Record<string, number> | undefined> {
    if (!this.#device!.features.has('timestamp-query')) return undefined;
    const runs: Map<string, number>[] = [];
    while (runs.length < PROFILED_STEPS) runs.push(await timePasses(this.#device!, () => this.#step()));
    return Object.fromEntries([...runs[0].keys()].map((name) => [name, median(runs.map((run) => run.get(name) ?? 0))]));
  }
}
