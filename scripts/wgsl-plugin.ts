import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import type { Plugin } from 'vite';
import { markBindings } from '../src/clip/bindings.ts';
import { cached } from '../src/base/cached.ts';
import { shortenerFor } from './wgsl-names.ts';

const LIBRARY = resolve(import.meta.dirname, '../wgsl');
const INTEGER = /\bconst (\w+)=(\d\w*u);/g;

/** Drops comments and white space, but not between two words, or two operators that could be read as one. */
function compact(source: string): string {
  return source
    .replace(/\/\/.*/g, '')
    .replace(/\s+/g, ' ')
    .replace(/ ?([{}()[\];,:@]) ?/g, '$1')
    .replace(/(?<=\w) (?=\W)|(?<=\W) (?=\w)/g, '')
    .replace(/(?<=[=&|<]) (?=[~!])|(?<=[=<]) (?=[-*&])/g, '')
    .replace(/\b0\.(?=\d)/g, '.')
    .replace(/,(?=[)}])/g, '')
    .trim();
}

const read = (path: string): string => compact(readFileSync(path, 'utf8'));

/** A function that puts the values of the integer constants of `files` in their place, in any one of them. */
function inlinerFor(files: string[]): (code: string) => string {
  const values = new Map<string, string>();
  for (const [, name, value] of files.join('').matchAll(INTEGER)) {
    if (cached(values, name, () => value) !== value) throw new Error(`${name} has two values. Drop their suffix u.`);
  }
  return (code) => code.replace(INTEGER, '').replace(/\w+/g, (word) => values.get(word) ?? word);
}

function minifierFor(files: string[]): (code: string) => string {
  const inline = inlinerFor(files);
  const shorten = shortenerFor(files.map(inline));
  return (code) => shorten(inline(code));
}

/** By the text of all files. Choosing names takes a pass over them all, which each file would otherwise repeat. */
const minifiers = new Map<string, (code: string) => string>();

const libraryFiles = (): string[] =>
  readdirSync(LIBRARY, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.wgsl'))
    .sort()
    .map((file) => join(LIBRARY, file));

/**
 * Turns `import code from './pass.wgsl'` into a string, so that users need no loader. The library's shaders also get
 * short names, in tests as in the package. `WGSL_NAMES=long` keeps the names, for reading a compiler's message.
 */
export function wgsl(): Plugin {
  return {
    name: 'wgsl',
    enforce: 'pre',
    load(id) {
      const [path, query] = id.split('?');
      if (!path.endsWith('.wgsl') || query?.includes('raw')) return null;
      let code = read(path);
      const isLibrary = resolve(path).startsWith(LIBRARY + sep);
      if (isLibrary && process.env.WGSL_NAMES !== 'long') {
        const paths = libraryFiles();
        // A change to one file can change the short names in all.
        for (const other of paths) this.addWatchFile(other);
        const files = paths.map(read);
        code = cached(minifiers, files.join('\n'), () => minifierFor(files))(code);
      }
      if (isLibrary && !code.includes('@vertex')) code = markBindings(code);
      return `export default ${JSON.stringify(code)};`;
    },
  };
}
