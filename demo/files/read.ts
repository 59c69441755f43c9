import { Matrix4 } from 'three';
import { checkInstanceCount, checkPlacedCount, checkPrimitiveCount } from './limits.js';
import { assemble } from './mesh/assemble.js';
import { METRES_PER, type Model, type Unit } from './model.js';
import { Notes } from './notes.js';
import { baseName, findFile, listFiles, selectModels, stem, type Format } from './select.js';
import { countPrimitives, type Body, type Contents, type Source, type WasmUrls } from './source.js';

export interface NamedBytes {
  name: string;
  bytes: Uint8Array;
}

export interface ReadOptions {
  onProgress?(fraction: number, stage: string): void;
  wasm?: WasmUrls;
}

interface Reader extends Pick<Model, 'up'> {
  /** Each format's code is fetched when a file first needs it. */
  load(): Promise<(source: Source) => Contents | Promise<Contents>>;
  /** The share of the time that parsing takes, roughly. */
  parsing: number;
}

const READERS: Record<Format, Reader> = {
  STL: { load: async () => (await import('./formats/stl/read.js')).readStl, up: 'z', parsing: 0.3 },
  OBJ: { load: async () => (await import('./formats/obj/read.js')).readObj, up: 'y', parsing: 0.5 },
  PLY: { load: async () => (await import('./formats/ply/read.js')).readPly, up: 'z', parsing: 0.4 },
  glTF: { load: async () => (await import('./formats/gltf/read.js')).readGltf, up: 'y', parsing: 0.3 },
  '3MF': { load: async () => (await import('./formats/3mf/read.js')).read3mf, up: 'z', parsing: 0.7 },
  STEP: { load: async () => (await import('./formats/cad/step.js')).readStep, up: 'z', parsing: 0.9 },
  IGES: { load: async () => (await import('./formats/cad/iges.js')).readIges, up: 'z', parsing: 0.9 },
  IFC: { load: async () => (await import('./formats/ifc/read.js')).readIfc, up: 'z', parsing: 0.8 },
};

/**
 * Reads a model and the files that it refers to. Several models of one format become one assembly, in the unit of the
 * first. It needs no browser. An error's message begins with the name of the file at fault.
 */
export async function readModel(files: NamedBytes[], { onProgress, wasm = {} }: ReadOptions = {}): Promise<Model> {
  const { format, models, name } = selectModels(files);
  const { load, up, parsing } = READERS[format];
  const read = await load().catch((cause) => {
    throw new Error(`${name}: the ${format} reader could not be loaded.`, { cause });
  });
  const used = new Set<NamedBytes | undefined>(models);
  const warnings: string[] = [];
  const bodies: Body[][] = [];
  const size = { stored: 0, placed: 0, instances: 0 };
  let unit: Unit | undefined;

  for (const [index, file] of models.entries()) {
    const notes = new Notes();
    const source: Source = {
      bytes: file.bytes,
      find(path) {
        const found = findFile(files, path);
        used.add(found);
        return found?.bytes;
      },
      warn: notes.warn,
      leaveOut: notes.leaveOut,
      progress: (fraction) => onProgress?.((parsing * (index + fraction)) / models.length, 'Parsing'),
      wasm,
    };
    await blaming(file.name, format, async () => {
      if (file.bytes.length === 0) throw new Error('the file is empty');
      source.progress(0);
      const contents = await read(source);
      if (!contents.bodies.some(hasGeometry))
        throw new Error(['it holds no triangles, lines or points.', ...notes.sentences()].join(' ').slice(0, -1));
      addSize(size, contents.bodies);
      unit ??= contents.unit;
      if (unit && contents.unit && contents.unit !== unit)
        scale(contents.bodies, METRES_PER[contents.unit] / METRES_PER[unit]);
      bodies.push(nameAfterFile(contents.bodies, stem(baseName(file.name)), models.length > 1));
    });
    warnings.push(...notes.sentences().map((note) => (models.length > 1 ? `${file.name}: ${note}` : note)));
  }
  const unused = files.filter((file) => !used.has(file));
  if (unused.length > 0) warnings.push(`Not used: ${listFiles(unused)}.`);

  const progress = (fraction: number): void => onProgress?.(1 - (1 - parsing) * (1 - fraction), 'Preparing');
  const model = await blaming(name, format, () => assemble(bodies.flat(), { name, up, unit }, progress));
  progress(1);
  return { ...model, warnings: [...warnings, ...model.warnings] };
}

const hasGeometry = ({ placements }: Body): boolean => placements.some(({ shape }) => countPrimitives(shape) > 0);

/** Adds the bodies to a running count, and throws if it passes a limit. */
function addSize(size: Record<'stored' | 'placed' | 'instances', number>, bodies: Body[]): void {
  const shapes = bodies.flatMap(({ placements }) => placements.map(({ shape }) => shape));
  for (const shape of new Set(shapes)) size.stored += countPrimitives(shape);
  for (const shape of shapes) size.placed += countPrimitives(shape);
  checkPrimitiveCount(size.stored);
  checkPlacedCount(size.placed);
  checkInstanceCount((size.instances += shapes.length));
}

function scale(bodies: Body[], factor: number): void {
  const scaling = new Matrix4().makeScale(factor, factor, factor);
  for (const body of bodies) {
    body.placements = body.placements.map(({ shape, matrix }) => ({
      shape,
      matrix: matrix?.clone().premultiply(scaling) ?? scaling,
    }));
    body.storey &&= { ...body.storey, elevation: factor * body.storey.elevation };
  }
}

/** Names the nameless after the file. Among several files, each gets one root. */
function nameAfterFile(bodies: Body[], fileName: string, isOneOfMany: boolean): Body[] {
  const filled = bodies.filter(hasGeometry);
  if (filled.length > 1) filled.forEach((body, i) => (body.name ||= `${fileName} ${i + 1}`));
  for (const body of bodies) body.name ||= fileName;
  const roots = bodies.filter(({ parent }) => !parent);
  if (!isOneOfMany || roots.length === 1) return bodies;
  const root: Body = { name: fileName, placements: [] };
  for (const body of roots) body.parent = root;
  return [root, ...bodies];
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
