import type { MeshOptions, Topology } from '../mesh/types.js';
import type { DrawState } from '../render/types.js';
import { saturate } from '../state/arguments.js';
import { assemble } from './assembly.js';

/** One call of `vertex`: xyzw, with the colour of that moment. */
export interface Vertex {
  readonly position: readonly number[];
  readonly color: readonly number[];
}

/** A position that is not finite has no place, and nor has (0, 0, 0, 0). OpenGL draws no primitive that has one. */
const hasPlace = ({ position }: Vertex): boolean =>
  position.every((value) => Number.isFinite(Math.fround(value))) && position.some((value) => value !== 0);

/** The primitives of consecutive Begin/End pairs that can be clipped and drawn as one mesh. */
export class Batch {
  readonly #positions: number[] = [];
  readonly #colors: number[] = [];
  #lastMatch: DrawState;

  constructor(
    readonly topology: Topology,
    readonly state: DrawState,
  ) {
    this.#lastMatch = state;
  }

  get vertexCount(): number {
    return this.#positions.length / 4;
  }

  /** States are compared by value, so that calls which change nothing in the end do not split a batch. */
  accepts(topology: Topology, state: DrawState): boolean {
    if (topology !== this.topology) return false;
    if (state !== this.#lastMatch && JSON.stringify(state) !== JSON.stringify(this.state)) return false;
    this.#lastMatch = state;
    return true;
  }

  /** Primitives share no vertex, so flat shading is one colour on every corner and survives any cut. */
  add(mode: number, vertices: readonly Vertex[], flat: boolean): void {
    assemble(mode, vertices.length, (corners, provoking) => {
      if (!corners.every((corner) => hasPlace(vertices[corner]))) return;
      for (const corner of corners) {
        for (const value of vertices[corner].position) this.#positions.push(value);
        for (const value of vertices[flat ? provoking : corner].color) this.#colors.push(saturate(value));
      }
    });
  }

  meshOptions(): MeshOptions {
    const positions = new Float32Array(this.#positions);
    const wRange = [Infinity, -Infinity];
    for (let at = 3; at < positions.length; at += 4) {
      wRange[0] = Math.min(wRange[0], positions[at]);
      wRange[1] = Math.max(wRange[1], positions[at]);
    }
    return {
      topology: this.topology,
      positions,
      positionSize: 4,
      wRange,
      attributes: { color: { data: new Float32Array(this.#colors), size: 4 } },
    };
  }
}
