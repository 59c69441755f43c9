// Lets the source import shaders. `wesl` links their imports and `wgsl_reflect` reads the result, both at build time.
//
//   a.wgsl           its code, as a string
//   a.wgsl?if=flat   the same, with the parts marked `@if(flat)`
//   a.wgsl?kernel    a compute pass, as the `KernelSource` of src/gpu/kernel.ts. It takes `&if=` too
//   a.wgsl?layout    the constants that it declares, and the offsets in its structs
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join, relative, resolve, sep } from 'node:path';
import type { Plugin } from 'vite';
import { link } from 'wesl';
import { WgslExec, WgslParser, WgslReflect } from 'wgsl_reflect/wgsl_reflect.module.js';

export const SHADERS = resolve(import.meta.dirname, '../wgsl');

const moduleOf = (path: string): string => relative(SHADERS, path).replaceAll(sep, '/');

const shaderFiles = (): string[] =>
  readdirSync(SHADERS, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.wgsl'))
    .map((file) => join(SHADERS, file));

async function linked(path: string, condition?: string | null): Promise<string> {
  const weslSrc = Object.fromEntries(shaderFiles().map((file) => [moduleOf(file), readFileSync(file, 'utf8')]));
  const conditions = condition ? { [condition]: true } : {};
  return (await link({ weslSrc, rootModuleName: moduleOf(path), conditions, keepComments: false })).dest;
}

/** The declarations of constants, each after those that it names. WGSL takes any order, but `WgslExec` does not. */
function constantsInOrder(code: string): string {
  const declarations = new Map([...code.matchAll(/^const (\w+)([^;]*);/gm)].map((match) => [match[1], match]));
  const withNeeded = (name: string): string[] => {
    const [declaration, , value] = declarations.get(name) ?? [];
    return declaration ? [...value!.match(/\w+/g)!.flatMap(withNeeded), declaration] : [];
  };
  return [...new Set([...declarations.keys()].flatMap(withNeeded))].join('\n');
}

/** A struct is its members' offsets and its size, as `words`. All count 32-bit words. */
export async function layoutOf(path: string): Promise<Record<string, number | Record<string, number>>> {
  const [source, code] = [readFileSync(path, 'utf8'), await linked(path)];
  const declared = (keyword: string): string[] =>
    [...source.matchAll(new RegExp(`^${keyword} (\\w+)`, 'gm'))].map(([, name]) => name);

  const shader = new WgslExec(new WgslParser().parse(constantsInOrder(code)));
  shader.execute();
  const constants = declared('const').map((name) => [name, shader.getVariableValue(name)]);
  const structs = new WgslReflect(code).structs
    .filter(({ name }) => declared('struct').includes(name))
    .map(({ name, members, size }) => [
      name,
      { ...Object.fromEntries(members.map(({ name, offset }) => [name, offset / 4])), words: size / 4 },
    ]);
  return Object.fromEntries([...constants.filter(([, value]) => typeof value === 'number'), ...structs]);
}

async function moduleFor(path: string, query: URLSearchParams): Promise<string> {
  if (query.has('layout')) {
    const entries = Object.entries(await layoutOf(path));
    return entries.map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`).join('\n');
  }
  const code = await linked(path, query.get('if'));
  if (!query.has('kernel')) return `export default ${JSON.stringify(code)};`;

  // The linker keeps only the variables that the pass uses, which are those that its layout has.
  const variables = new WgslReflect(code).getBindGroups()[0].filter(Boolean);
  const bindings = Object.fromEntries(variables.map(({ name, binding }) => [name, binding]));
  return `export default ${JSON.stringify({ name: basename(path, '.wgsl'), code, bindings })};`;
}

export function wgsl(): Plugin {
  return {
    name: 'wgsl',
    enforce: 'pre',
    async load(id) {
      const [path, search] = id.split('?');
      const query = new URLSearchParams(search);
      if (!path.endsWith('.wgsl') || query.has('raw')) return null;
      // The demo's shaders are plain WGSL, as a user's are.
      if (moduleOf(path).startsWith('..')) return `export default ${JSON.stringify(readFileSync(path, 'utf8'))};`;
      for (const file of shaderFiles()) this.addWatchFile(file);
      return moduleFor(path, query);
    },
  };
}
