import { sequence } from '../base/primitives.js';

/** The numbers below `count`, in sets that can be united. */
export class DisjointSets {
  readonly #parents: Uint32Array;

  constructor(count: number) {
    this.#parents = sequence(count);
  }

  /** The member that stands for the set. */
  find(member: number): number {
    const parents = this.#parents;
    while (parents[member] !== member) member = parents[member] = parents[parents[member]];
    return member;
  }

  unite(a: number, b: number): void {
    this.#parents[this.find(b)] = this.find(a);
  }
}
