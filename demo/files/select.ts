export type Format = 'STL' | 'OBJ' | 'PLY' | 'glTF' | '3MF' | 'STEP' | 'IGES' | 'IFC';

export const FORMATS = new Map<string, Format>([
  ['.stl', 'STL'],
  ['.obj', 'OBJ'],
  ['.ply', 'PLY'],
  ['.gltf', 'glTF'],
  ['.glb', 'glTF'],
  ['.3mf', '3MF'],
  ['.step', 'STEP'],
  ['.stp', 'STEP'],
  ['.iges', 'IGES'],
  ['.igs', 'IGES'],
  ['.ifc', 'IFC'],
  ['.ifczip', 'IFC'],
]);

/** Files that a model refers to. */
export const COMPANIONS = ['.bin', '.mtl', '.png', '.jpg', '.jpeg', '.webp', '.avif', '.bmp'];

interface Named {
  name: string;
}

export const baseName = (path: string): string => path.replace(/^.*[\\/]/s, '');
export const stem = (name: string): string => name.replace(/\.[^.]*$/, '');
const extensionOf = ({ name }: Named): string => name.slice(stem(name).length).toLowerCase();

/** Picks the models among the files, by name alone, and names the whole. Throws if there is none, or if formats mix. */
export function selectModels<T extends Named>(files: readonly T[]): { format: Format; models: T[]; name: string } {
  if (files.length === 0) throw new Error('No file was given.');
  const models = files.filter((file) => FORMATS.has(extensionOf(file)));
  if (models.length === 0) {
    const cause = files.every((file) => COMPANIONS.includes(extensionOf(file)))
      ? 'not a model by itself; open it together with its .gltf or .obj file'
      : 'unsupported format; open a STEP, IGES, IFC, 3MF, glTF, GLB, STL, OBJ or PLY file';
    throw new Error(`${listFiles(files)}: ${cause}.`);
  }
  const [format, other] = new Set(models.map((file) => FORMATS.get(extensionOf(file))!));
  if (other) throw new Error(`${listFiles(models)}: ${format} and ${other} files cannot be opened as one model.`);
  return { format, models, name: listFiles(models) };
}

export const listNames = (names: readonly string[]): string =>
  names.slice(0, 3).join(', ') + (names.length > 3 ? ` and ${names.length - 3} more` : '');

export const listFiles = (files: readonly Named[]): string => listNames(files.map(({ name }) => baseName(name)));

/**
 * The file that a path in a model refers to. Browsers give names without folders, Windows ignores case, and macOS
 * stores accents decomposed, so none of these counts unless a name matches exactly.
 */
export function findFile<T extends Named>(files: readonly T[], path: string): T | undefined {
  const key = (name: string): string => baseName(name).normalize().toLowerCase();
  return files.find(({ name }) => name === baseName(path)) ?? files.find(({ name }) => key(name) === key(path));
}
