import { triangleCount } from '../meshes/mesh.js';
import type { Scene } from '../scene/scene.js';

/** One way to do a case's job. */
export interface Method {
  name: string;
  scene: Scene;
  /** The methods of a case that state the same here must give the same picture. */
  shows?: string;
  /** What it cannot run without. */
  needs?: GPUFeatureName[];
  /** What it uses where the adapter has it. With `timestamp-query`, its passes are timed. */
  wants?: GPUFeatureName[];
  /** For a job that is done now and then: each sample is one step, after an untimed pause this long. */
  pauseMs?: number;
  /** Prepares, untimed, on a device of its own that has default limits. */
  start(device: GPUDevice): Trial | Promise<Trial>;
}

export interface Trial {
  /** The job, once: a frame, say. The clock also waits for the GPU work that it submits. */
  step(phase: number): void | Promise<void>;
  /** What the last step made. */
  picture?(): Promise<ImageData>;
  /** The milliseconds that all steps so far have spent in `encode`. */
  encodeMs?(): number;
  /** The longest that the last step kept the page from doing anything else. */
  longestPauseMs?(): number;
  /** The share of the cut's triangles that the last step drew. */
  shareDrawn?(): Promise<number>;
  /** Frees what does not go with the device. */
  stop?(): void | Promise<void>;
}

/** Says why a method cannot run on this adapter or this input. Any other error is a failure. */
export class Unavailable extends Error {}

export type Look = 'open' | 'capped' | 'outlined';

export const showing = ({ mesh }: Scene, look: Look): string =>
  `${mesh.name} of ${triangleCount(mesh)} triangles, ${look}`;
