import { Box3, Vector3 } from 'three';
import { concat } from '../arrays.js';

export type Positions = Float32Array | Float64Array;

const COORDINATES = /^(v|vertex) (\S+) (\S+) (\S+)/gm;

function remainder(word: string): string {
  const value = Number(word);
  return (value - Math.fround(value)).toExponential(7);
}

/**
 * STLLoader and OBJLoader round to 32 bits. Where a model may be moved to an origin of its own, the loader reads each
 * batch a second time with what it rounded off in place of the coordinates. The sum has 48 bits, and unlike a shift it
 * needs no origin beforehand.
 */
export class Precision {
  private readonly bounds = new Box3();

  /**
   * @param rounded What `parse` gives for `text`.
   * @param text With single spaces, and each `v` or `vertex` at the start of a line.
   */
  restore(rounded: Float32Array, text: string, parse: (text: string) => Float32Array): Positions {
    if (!this.mayBeFar(rounded)) return rounded;
    const remainders = parse(
      text.replace(COORDINATES, (_, keyword, x, y, z) => `${keyword} ${remainder(x)} ${remainder(y)} ${remainder(z)}`),
    );
    const exact = new Float64Array(rounded);
    for (let i = 0; i < exact.length; i++) exact[i] += remainders[i];
    return exact;
  }

  /** `chooseOrigin` moves no model that comes within half its size of zero. Once that is so, it stays so. */
  private mayBeFar(positions: Float32Array): boolean {
    const size = Math.max(...this.bounds.union(new Box3().setFromArray(positions)).getSize(new Vector3()));
    return this.bounds.distanceToPoint(new Vector3()) > size / 2;
  }
}

/** One batch in 32 bits shows that the model needs no more. */
export function joinPositions(batches: Positions[]): Positions {
  return concat<Positions>(
    batches.every((batch) => batch instanceof Float64Array) ? Float64Array : Float32Array,
    batches,
  );
}
