import type { ModelNode } from '../../files/model.js';

/** 1 for each node that has some property, and 0 for the others. Never changed in place. */
export type Mask = Uint8Array;

export function withNodes(mask: Mask, nodes: Iterable<number>, value: boolean): Mask {
  const changed = mask.slice();
  for (const node of nodes) changed[node] = Number(value);
  return changed;
}

export function nodesIn(mask: Mask): number[] {
  const nodes: number[] = [];
  mask.forEach((value, node) => value && nodes.push(node));
  return nodes;
}

/** The hierarchy of a model. Nodes are numbered depth first, so a node and its descendants are one range. */
export class Tree {
  /** For each node: its depth from 0, its place among its siblings from 1, and the node after its last descendant. */
  readonly depth: Uint32Array;
  readonly place: Uint32Array;
  readonly end: Uint32Array;
  readonly #childCounts = new Map<number | undefined, number>();
  readonly #hasGeometry: (node: number) => boolean;
  #searchTexts?: string[];

  constructor(
    readonly nodes: readonly ModelNode[],
    hasGeometry: (node: number) => boolean,
  ) {
    this.#hasGeometry = hasGeometry;
    this.depth = new Uint32Array(nodes.length);
    this.place = new Uint32Array(nodes.length);
    this.end = Uint32Array.from(nodes.keys(), (node) => node + 1);
    nodes.forEach(({ parent }, node) => {
      this.depth[node] = parent === undefined ? 0 : this.depth[parent] + 1;
      this.place[node] = this.siblingCount(node) + 1;
      this.#childCounts.set(parent, this.place[node]);
    });
    for (let node = nodes.length - 1; node >= 0; node--) {
      const { parent } = nodes[node];
      if (parent !== undefined) this.end[parent] = Math.max(this.end[parent], this.end[node]);
    }
  }

  mask(has: (node: number) => boolean | undefined = () => false): Mask {
    return new Uint8Array(this.nodes.length).map((_, node) => (has(node) ? 1 : 0));
  }

  hasChildren(node: number): boolean {
    return this.end[node] > node + 1;
  }

  /** With the node itself. */
  siblingCount(node: number): number {
    return this.#childCounts.get(this.nodes[node].parent) ?? 0;
  }

  ancestors(node: number): number[] {
    const found: number[] = [];
    for (let up = this.nodes[node].parent; up !== undefined; up = this.nodes[up].parent) found.push(up);
    return found;
  }

  /**
   * The nodes with geometry that an action on this one is for: those in its range. Rooms and openings stand apart,
   * so that showing a storey does not fill it with them.
   */
  members(node: number): number[] {
    if (this.nodes[node].immaterial && this.#hasGeometry(node)) return [node];
    const all: number[] = [];
    for (let member = node; member < this.end[node]; member++) if (this.#hasGeometry(member)) all.push(member);
    const material = all.filter((member) => !this.nodes[member].immaterial);
    return material.length ? material : all;
  }

  /** Opens the roots, and then whole levels for as long as that makes no more than `mostRows`. */
  openAtFirst(mostRows: number): Mask {
    const counts: number[] = [];
    for (const depth of this.depth) counts[depth] = (counts[depth] ?? 0) + 1;
    let rows = 0;
    const firstTooMany = counts.findIndex((count) => (rows += count) > mostRows);
    return this.mask((node) => firstTooMany < 0 || this.depth[node] < Math.max(1, firstTooMany - 1));
  }

  /** The nodes whose name or class has every word of the query, in any case. */
  search(query: string): number[] {
    const texts = (this.#searchTexts ??= this.nodes.map((node) => `${node.name} ${node.class ?? ''}`.toLowerCase()));
    const words = query.toLowerCase().split(/\s+/);
    return [...texts.keys()].filter((node) => words.every((word) => texts[node].includes(word)));
  }

  /** The nodes, and those on the way to them. */
  pathsTo(nodes: readonly number[]): Mask {
    const paths = withNodes(this.mask(), nodes, true);
    for (let node = paths.length - 1; node >= 0; node--) {
      const { parent } = this.nodes[node];
      if (paths[node] && parent !== undefined) paths[parent] = 1;
    }
    return paths;
  }

  /** What a list shows, from the top: the nodes within `only` whose ancestors are all open. */
  rows(open: Mask, only?: Mask): number[] {
    const rows: number[] = [];
    for (let node = 0; node < this.nodes.length; node = open[node] ? node + 1 : this.end[node]) {
      if (!only || only[node]) rows.push(node);
    }
    return rows;
  }
}
