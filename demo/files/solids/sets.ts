import { groupBy, sequence } from '../arrays.js';

/** Numbers from 0, in sets that can be merged. A set is named by its lowest number. */
export class Sets {
  private readonly parents: Uint32Array;

  constructor(count: number) {
    this.parents = sequence(count);
  }

  find(item: number): number {
    const { parents } = this;
    while (parents[item] !== item) item = parents[item] = parents[parents[item]];
    return item;
  }

  merge(items: readonly number[]): void {
    const roots = items.map((item) => this.find(item));
    const lowest = roots.reduce((a, b) => Math.min(a, b), Infinity);
    for (const root of roots) this.parents[root] = lowest;
  }

  /** In rising order, within each set too. */
  list(): number[][] {
    return groupBy(this.parents.keys(), (item) => this.find(item));
  }
}
