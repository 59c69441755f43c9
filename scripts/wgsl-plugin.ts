import { readFile } from 'node:fs/promises';
import type { Plugin } from 'vite';

/** Drops comments and spare white space. Spaces around `<`, `>`, `-` and `&` stay: they can change the parse. */
function compact(source: string): string {
  return source
    .replace(/\/\/.*/g, '')
    .replace(/\s+/g, ' ')
    .replace(/ ?([{}()[\];,:]) ?/g, '$1')
    .replace(/(?<=[\w)\]]) ([-+*/|^=!]?=|[+*/|^%]|\|\||&&) (?=[\w(])/g, '$1')
    .trim();
}

/** Turns `import code from './pass.wgsl'` into a string, so that users need no loader. */
export function wgsl(): Plugin {
  return {
    name: 'wgsl',
    enforce: 'pre',
    async load(id) {
      const [path] = id.split('?');
      if (!path.endsWith('.wgsl') || id.includes('raw')) return null;
      return `export default ${JSON.stringify(compact(await readFile(path, 'utf8')))};`;
    },
  };
}
