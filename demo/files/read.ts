import { readGltf } from './formats/gltf.js';
import { readObj } from './formats/obj.js';
import { readPly } from './formats/ply.js';
import { readStl } from './formats/stl.js';
import { checkPrimitiveCount } from './limits.js';
import { assemble } from './mesh/assemble.js';
import type { Model } from './model.js';
import { baseName, findFile, listNames, selectModels, stem, type Format } from './select.js';
import { CORNERS, type Body, type Source } from './source.js';

export interface NamedBytes {
  name: string;
  bytes: Uint8Array;
}

export interface ReadOptions {
  onProgress?(fraction: number, stage: string): void;
  /** Where a browser finds Draco's WebAssembly. In Node the decoder finds it by itself. */
  dracoUrl?: string;
}

interface Reader extends Pick<Model, 'up' | 'unit'> {
  read(source: Source): Body[] | Promise<Body[]>;
}

const READERS: Record<Format, Reader> = {
  STL: { read: readStl, up: 'z' },
  OBJ: { read: readObj, up: 'y' },
  PLY: { read: readPly, up: 'z' },
  glTF: { read: readGltf, up: 'y', unit: 'm' },
};

/** The share of the time that parsing takes, roughly. */
const PARSING = 0.5;

/**
 * Reads a model and the files that it refers to. Several models of one format become one assembly.
 * It needs no browser. An error's message begins with the name of the file at fault.
 */
export async function readModel(files: NamedBytes[], { onProgress, dracoUrl }: ReadOptions = {}): Promise<Model> {
  const { format, models, name } = selectModels(files);
  const { read, ...conventions } = READERS[format];
  const warnings = new Set<string>();
  const used = new Set<NamedBytes | undefined>(models);
  let bodies: Body[] = [];

  for (const [index, file] of models.entries()) {
    const source: Source = {
      bytes: file.bytes,
      find(path) {
        const found = findFile(files, path);
        used.add(found);
        return found?.bytes;
      },
      warn: (message) => warnings.add(models.length > 1 ? `${file.name}: ${message}` : message),
      progress: (fraction) => onProgress?.((PARSING * (index + fraction)) / models.length, 'Parsing'),
      dracoUrl,
    };
    await blaming(file.name, format, async () => {
      if (file.bytes.length === 0) throw new Error('the file is empty');
      source.progress(0);
      const found = tidy(await read(source), stem(baseName(file.name)));
      bodies = bodies.concat(found);
      checkPrimitiveCount(countPrimitives(bodies));
    });
  }
  const unused = files.filter((file) => !used.has(file));
  if (unused.length > 0) warnings.add(`Not used: ${listNames(unused)}.`);

  const progress = (fraction: number): void => onProgress?.(PARSING + (1 - PARSING) * fraction, 'Preparing');
  const model = await blaming(name, format, () => assemble(bodies, { name, ...conventions }, progress));
  progress(1);
  return { ...model, warnings: [...warnings, ...model.warnings] };
}

/** Drops what is empty, and names the nameless after the file. */
function tidy(bodies: Body[], fileName: string): Body[] {
  const filled = bodies.filter(({ placements }) =>
    placements.some(({ shape }) => shape.some((piece) => piece.positions.indices.length > 0)),
  );
  if (filled.length === 0) throw new Error('it holds no triangles, lines or points');
  return filled.map(({ name, placements }, i) => ({
    name: name || (filled.length > 1 ? `${fileName} ${i + 1}` : fileName),
    placements,
  }));
}

function countPrimitives(bodies: Body[]): number {
  const pieces = bodies.flatMap((body) => body.placements).flatMap(({ shape }) => shape);
  return pieces.reduce((sum, { positions, topology }) => sum + positions.indices.length / CORNERS[topology], 0);
}

/** Runs a step, and puts the file's name to its error. */
async function blaming<T>(name: string, format: Format, step: () => T | Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (cause) {
    throw new Error(`${name}: ${describe(cause, format)}.`, { cause });
  }
}

/** The readers throw plain errors. Any other kind comes from a lack of memory, or from a file too odd for the checks. */
function describe(error: unknown, format: Format): string {
  if (error instanceof Error && error.name === 'Error') return error.message;
  if (error instanceof RangeError && /allocat/i.test(error.message)) return 'there is not enough memory for it';
  return `not a valid ${format} file (${error instanceof Error ? error.message : String(error)})`;
}
