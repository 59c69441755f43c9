import draco from 'draco3dgltf/draco_decoder_gltf.wasm?url';
import occt from 'occt-import-js/dist/occt-import-js.wasm?url';
import ifc from 'web-ifc/web-ifc.wasm?url';
import type { Model } from './model.js';
import { readModel, type NamedBytes } from './read.js';

/** The worker is sent a `File[]`. It answers with progress, and then with a model or an error. */
export type Reply = { fraction: number; stage: string } | { model: Model } | { error: string };

/** The share of the time that reading from disk takes, roughly. */
const READING = 0.05;

const reply = (message: Reply, transfer: Transferable[] = []): void => self.postMessage(message, { transfer });

let reported = 0;

/** Passes on steps of a hundredth or more, so that the page is not flooded. */
function report(fraction: number, stage: string): void {
  if (fraction < Math.min(reported + 0.01, 1)) return;
  reported = fraction;
  reply({ fraction, stage });
}

async function load(file: File): Promise<NamedBytes> {
  try {
    return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
  } catch (cause) {
    throw new Error(`${file.name}: it could not be read; it may be a folder, or have been moved.`, { cause });
  }
}

self.onmessage = async ({ data: files }: MessageEvent<File[]>) => {
  try {
    const model = await readModel(await Promise.all(files.map(load)), {
      onProgress: (fraction, stage) => report(1 - (1 - READING) * (1 - fraction), stage),
      wasm: { draco, occt, ifc },
    });
    const buffers = model.meshes
      .flatMap((mesh) => [mesh.positions, mesh.indices, mesh.colors, mesh.normals, mesh.uvs])
      .flatMap((array) => array?.buffer ?? []);
    reply({ model }, buffers);
  } catch (error) {
    reply({ error: (error as Error).message });
  }
};
