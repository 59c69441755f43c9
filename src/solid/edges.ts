/** At a fork, the index of the way to go on from `at`, having come from `from`. */
export type Chooser = (from: number, at: number, ways: number[]) => number;

/** Directed edges between numbered points, where an edge and its opposite cancel. */
export class Edges {
  readonly #targets = new Map<number, number[]>();

  add(from: number, to: number): void {
    if (from === to) return;
    const back = this.#targets.get(to);
    const opposite = back?.indexOf(from) ?? -1;
    if (opposite >= 0) back!.splice(opposite, 1);
    else if (!this.#targets.get(from)?.push(to)) this.#targets.set(from, [to]);
  }

  list(): [number, number][] {
    const edges: [number, number][] = [];
    this.#targets.forEach((targets, from) => targets.forEach((to) => edges.push([from, to])));
    return edges;
  }

  /** For each point where they differ, the edges that arrive less those that leave. */
  imbalance(): Map<number, number> {
    const excess = new Map<number, number>();
    for (const [from, targets] of this.#targets) {
      excess.set(from, (excess.get(from) ?? 0) - targets.length);
      for (const to of targets) excess.set(to, (excess.get(to) ?? 0) + 1);
    }
    for (const [point, count] of excess) if (!count) excess.delete(point);
    return excess;
  }

  /** Joins balanced edges into loops that enclose little, and uses them up: each long edge takes the straightest way back. */
  tightLoops(distance: (a: number, b: number) => number): number[][] {
    return this.list()
      .sort(([a, b], [c, d]) => distance(c, d) - distance(a, b))
      .flatMap(([start, second]) => {
        let ways = this.#targets.get(start)!;
        let way = ways.indexOf(second);
        if (way < 0) return [];
        const loop = [start];
        for (;;) {
          const [at] = ways.splice(way, 1);
          ways = this.#targets.get(at) ?? [];
          if (at === start) return [loop];
          loop.push(at);
          if (!ways.length) return [loop];
          const detours = ways.map((next) => distance(at, next) + distance(next, start));
          way = detours.indexOf(Math.min(...detours));
        }
      });
  }

  /** Joins all the edges, and uses them up. No loop or chain passes a point twice. */
  walk(choose?: Chooser): { loops: number[][]; chains: number[][] } {
    const loops: number[][] = [];
    const chains: number[][] = [];
    const chainStarts = [...this.imbalance()].flatMap(([point, count]) =>
      Array<number>(Math.max(-count, 0)).fill(point),
    );
    for (const start of [...chainStarts, ...this.#targets.keys()]) {
      if (!this.#targets.get(start)?.length) continue;
      const path = [start];
      const places = new Map([[start, 0]]);
      for (let at = start, from = start, ways; (ways = this.#targets.get(at))?.length;) {
        const way = choose && ways.length > 1 && from !== at ? choose(from, at, ways) : 0;
        from = at;
        [at] = ways.splice(way, 1);
        const place = places.get(at);
        if (place !== undefined) {
          loops.push(path.splice(place));
          for (const point of loops.at(-1)!) places.delete(point);
        }
        places.set(at, path.push(at) - 1);
      }
      if (path.length > 1) chains.push(path);
    }
    return { loops, chains };
  }
}

/** Triangles whose boundary is the loop, by halving it again and again. They need not lie in a plane or face one way. */
export function span(loop: number[], triangles: number[], first = 0, last = loop.length - 1): void {
  if (last - first < 2) return;
  const middle = (first + last) >> 1;
  const corners = [loop[first], loop[middle], loop[last]];
  if (new Set(corners).size === 3) triangles.push(...corners);
  span(loop, triangles, first, middle);
  span(loop, triangles, middle, last);
}
