import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { minifySync, normalizePath, type Plugin } from 'vite';
import { Usage } from '../src/gpu/allocation.ts';
import * as layout from '../src/clip/layout.ts';

/**
 * Properties that only the library itself reads and writes, and always by these words. A minifier cannot know that, and
 * their short names save the core some 500 bytes, gzipped. test/package/names.test.ts checks that each is safe to rename.
 */
export const INTERNAL_NAMES = `
  acrossAxes addTo alignment allocation arity boxBuffer bulky capacity census checkUsable chunk chunks clusterBuffer clusterCount
  compact contourPasses cuts dependents destroyed drawn dwarfs encoded enter extent failure fence fields firstCluster
  firstFresh firstPrimitive free gathers groupBuffer guard hidden hiddenChunks history holds indexBuffer keepOutside
  kernels latest leafBoxes makeStage meshVersion need needs needsFor observe onGpuOnly outStride own owner partSize
  pieces plan planeIds positionsUnknown prepare readCapped record reserve rows runs select serial settled setup
  setVertices sorted stage traits transforms uniforms updater upload vertexOrder viewPlaneCount words wordsFor
  wordsOf wRange
`.match(/\w+/g)!;

const ROOT = normalizePath(resolve(import.meta.dirname, '..'));
/** Without the names that the source uses as properties. Two common letters compress better than one capital. */
const NAMES = [...'etnrioslgudfpmhvkjq', ...[...'etnrilcpmh'].flatMap((b) => [...'etnriscl'].map((a) => a + b))];

const structs = { ...layout, Usage } as unknown as Record<string, Record<string, unknown> | undefined>;

const CORE = resolve(ROOT, 'src/clip');
const coreWords = readdirSync(CORE).flatMap((file) => readFileSync(resolve(CORE, file), 'utf8').split(/\W+/));
const usesOf = (name: string): number => coreWords.filter((word) => word === name).length;
const commonestFirst = INTERNAL_NAMES.toSorted((a, b) => usesOf(b) - usesOf(a));

export const SHORT_NAMES = Object.fromEntries(commonestFirst.map((name, i) => [name, NAMES[i]]));
const mangleProps = {
  include: new RegExp(`^(${INTERNAL_NAMES.join('|')})$`),
  cache: SHORT_NAMES,
};

/** Puts numbers in place of `Struct.member` offsets and `Usage` flags. */
const inlineOffsets = (code: string): string =>
  code.replace(/\b([A-Z][a-z]+)\.(\w+)/g, (match, struct: string, member: string) => {
    const offset = structs[struct]?.[member];
    return typeof offset === 'number' ? `${offset}` : match;
  });

/** Shortens the names in the modules that `paths` matches. GPU tests run that code too, and not only the package. */
export function internalNames(paths = /^\/src\//): Plugin {
  return {
    name: 'internal-names',
    enforce: 'post',
    transform(code, id) {
      const path = normalizePath(id.split('?')[0]);
      if (!path.startsWith(ROOT) || !path.endsWith('.ts') || !paths.test(path.slice(ROOT.length))) return null;
      const inlined = /(\.|clip)\/layout\.js|\bUsage\b/.test(code) ? inlineOffsets(code) : code;
      const codegen = { removeWhitespace: false };
      const options = { module: true, compress: false, mangle: false, mangleProps, codegen, sourcemap: true };
      const result = minifySync(`${path}.js`, inlined, options);
      if (result.errors.length) this.error(result.errors[0].message);
      return { code: result.code, map: result.map };
    },
  };
}
