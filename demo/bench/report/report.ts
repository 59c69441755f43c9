// The result of a run, which is also the JSON file. A step is a case's job done once: a frame, a cut, a build.

export interface Report {
  date: string;
  adapter: AdapterReport;
  browser: string;
  cores: number;
  width: number;
  height: number;
  rounds: number;
  /** The least number of steps in a sample. */
  steps: number;
  /** The factor on the sizes of generated meshes. The targets are meant for 1. */
  scale: number;
  cases: CaseReport[];
}

export interface AdapterReport {
  name: string;
  /** Whether it runs on the CPU. */
  software: boolean;
}

export interface CaseReport {
  name: string;
  description: string;
  methods: MethodReport[];
  targets: TargetReport[];
}

export type MethodReport = Timing | Absence;

export interface Timing {
  name: string;
  /** In the input. */
  triangles: number;
  /** For one step, on the wall clock, until the GPU has finished. */
  medianMs: number;
  minMs: number;
  maxMs: number;
  samplesMs: number[];
  stepsPerSample: number;
  trianglesPerSecond: number;
  /** The buffers that it held after the last round. */
  gpuBytes: number;
  /** GPU objects made in the worst round, not counting command encoders. */
  objectsPerStep: number;
  computePassesPerStep: number;
  /** The CPU's median time in `encode`. */
  encodeMs?: number;
  /** The median, over the rounds, of the longest time for which a step held up the page. */
  longestPauseMs?: number;
  /** The median share of the cut's triangles that a frame drew. */
  shareDrawn?: number;
  /** The GPU's time in each pass, where the adapter has timestamps. */
  passesMs?: Record<string, number>;
  /** Absent for the first method that draws a given picture, and for those that draw none. */
  image?: { against: string; differing: number; same: boolean };
}

/** A method that has no time, and why. */
export interface Absence {
  name: string;
  reason: string;
  /** False where it was not meant to run on this adapter or input. */
  failed: boolean;
}

export interface TargetReport {
  name: string;
  /** Null if a method that it depends on has no time. */
  value: number | null;
  /** For a ratio of times in nine rounds or more: its 90% interval, by resampling the rounds. */
  interval?: [number, number];
  relation: '≥' | '≤';
  bound: number;
  unit: '×' | '%' | '';
  verdict: 'met' | 'missed' | 'not measured';
}

export const isTimed = (method: MethodReport): method is Timing => 'medianMs' in method;

/** What makes a case's figures unfit for use. A missed target does not. */
export function faultsOf({ methods }: CaseReport): string[] {
  return methods.flatMap((method) => {
    if (!isTimed(method)) return method.failed ? `${method.name} failed: ${method.reason}` : [];
    return method.image?.same === false ? `${method.name} drew another image than ${method.image.against}` : [];
  });
}
