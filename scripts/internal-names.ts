import { minifySync, type Plugin } from 'vite';
import * as layout from '../src/clip/layout.ts';

/**
 * Properties that only the library itself reads and writes, and always by these words. A minifier cannot know that, and
 * their short names save the core half a kilobyte. test/package/names.test.ts checks that each is safe to rename.
 */
export const INTERNAL_NAMES = `
  addTo alignment allocation boxBuffer bulky capacity census checkUsable chunk chunks clusterBuffer clusterCount
  contourPasses cuts dependents destroyed drawn dwarfs encoded enter extent failure fence fields firstCluster firstFresh
  firstLeaf firstPrimitive flatMask free freshCount gathers guard hiddenChunks holds indexBuffer jobCount keepOutside
  kernels latest leafBoxes leaves listedCount makeStage mapped meshVersion meshes need needs needsFor onGpuOnly outStride
  owner partAndCount partSize passes pieces plan planeCount planeIds positionsUnknown prepare quads readOffset readStride
  record reserve runs serial setVertices settled sorted splits stage steps sums traits transforms updater vertexOrder
  viewPlaneCount wRange wordsFor wordsOf writeOffset writeStride arity words`.match(/\w+/g)!;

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
