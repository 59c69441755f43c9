import type { Model } from './model.js';

export { MAX_FILE_BYTES } from './limits.js';

/** For the `accept` attribute of a file input: the models, and the files that they refer to. */
export const ACCEPT = '.stl,.obj,.ply,.gltf,.glb,.bin,.mtl';

export interface OpenOptions {
  /** `fraction` rises from 0 to 1 over the whole job. `stage` is a word or two for the user. */
  onProgress?(fraction: number, stage: string): void;
  /** Stops the work. The promise then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** Reads a model and the files that it refers to, in a worker. An error's message has the file's name and the cause. */
export declare function openFiles(files: File[], options?: OpenOptions): Promise<Model>;
