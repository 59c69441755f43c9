import { checkFileSizes } from './limits.js';
import type { Model } from './model.js';
import { COMPANIONS, FORMATS, selectModels } from './select.js';
import type { Reply } from './worker.js';

export { MAX_FILE_BYTES } from './limits.js';

/** For the `accept` attribute of a file input: the models, and the files that they refer to. */
export const ACCEPT = [...FORMATS.keys(), ...COMPANIONS].join(',');

export interface OpenOptions {
  /** `fraction` rises from 0 to 1 over the whole job. `stage` is a word or two for the user. */
  onProgress?(fraction: number, stage: string): void;
  /** Stops the work. The promise then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** Reads a model and the files that it refers to, in a worker. An error's message has the file's name and the cause. */
export async function openFiles(files: File[], { onProgress, signal }: OpenOptions = {}): Promise<Model> {
  signal?.throwIfAborted();
  const { name } = selectModels(files);
  checkFileSizes(files);
  onProgress?.(0, 'Reading');

  // A worker for each job: ending it is the only way to stop a parser, and it gives all of its memory back.
  const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  const finished = new AbortController();
  try {
    return await new Promise<Model>((resolve, reject) => {
      signal?.addEventListener('abort', () => reject(signal.reason), { signal: finished.signal });
      worker.onerror = (event) => {
        event.preventDefault();
        reject(new Error(`${name}: the reader failed (${event.message || 'it could not be loaded'}).`));
      };
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ('model' in data) resolve(data.model);
        else if ('error' in data) reject(new Error(data.error));
        else onProgress?.(data.fraction, data.stage);
      };
      worker.postMessage(files);
    });
  } finally {
    finished.abort();
    worker.terminate();
  }
}
