import { minifySync, type Plugin } from 'vite';
import * as layout from '../src/clip/layout.ts';

/**
 * Properties that only the library itself reads and writes, and always by these words. A minifier cannot know that, and
 * their short names save the core some 400 bytes, gzipped. test/package/names.test.ts checks that each is safe to rename.
 */
export const INTERNAL_NAMES = `
  addTo alignment allocation arity boxBuffer bulky capacity census checkUsable chunk chunks clusterBuffer clusterCount
  context contourPasses COPY_DST COPY_SRC cuts dependents destroyed drawn dwarfs encoded enter extent failure fence
  fields firstCluster firstFresh firstLeaf firstPrimitive flatMask free freshCount gathers guard hidden hiddenChunks
  history holds INDEX indexBuffer jobCount keepOutside kernels latest leafBoxes leaves listedCount makeStage MAP_READ
  mapped meshes meshVersion need needs needsFor onGpuOnly outStride owner partAndCount partSize passes pieces plan
  planeCount planeIds positionsUnknown prepare quads readCapped readOffset readStride record reserve rows runs select
  serial settled setup setVertices sorted splits stage steps STORAGE sums traits transforms UNIFORM uniforms updater
  upload vertexOrder viewPlaneCount words wordsFor wordsOf wRange writeOffset writeStride
`.match(/\w+/g)!;

const LETTERS = 'etnrioslcudfpmhvkjqETNRIOSLCUDFPMHVKJQ';

const structs = layout as unknown as Record<string, Record<string, unknown> | undefined>;

/** Shortens those names alike in every chunk of the package, and puts numbers in place of `Struct.member` offsets. */
export function internalNames(): Plugin {
  const short = (i: number): string => LETTERS[i % LETTERS.length] + '$_0'[Math.floor(i / LETTERS.length)];
  const cache = Object.fromEntries(INTERNAL_NAMES.map((name, i) => [name, short(i)]));
  const mangleProps = { include: new RegExp(`^(${INTERNAL_NAMES.join('|')})$`), cache };
  return {
    name: 'internal-names',
    transform(code, id) {
      if (!/[\\/]src[\\/].*\.ts$/.test(id) || !/(\.|clip)\/layout\.js/.test(code)) return null;
      return code.replace(/\b([A-Z][a-z]+)\.(\w+)/g, (match, struct: string, member: string) => {
        const offset = structs[struct]?.[member];
        return typeof offset === 'number' ? `${offset}` : match;
      });
    },
    renderChunk(code, { fileName }) {
      const result = minifySync(fileName, code, { module: true, compress: false, mangle: false, mangleProps });
      if (result.errors.length) this.error(result.errors[0].message);
      return result.code;
    },
  };
}
