import { finish, type Task } from '../base/task.js';

/** At a fork, the index of the way to go on from `at`, having come from `from`. */
export type Chooser = (from: number, at: number, ways: number[]) => number;

export type Edge = [from: number, to: number];

export interface Paths {
  readonly loops: number[][];
  readonly chains: number[][];
}

/** Edges to follow between two yields. */
const BATCH = 2 ** 11;

/** Directed edges between numbered points, where an edge and its opposite cancel. */
export class Edges {
  readonly #targets = new Map<number, number[]>();

  add(from: number, to: number): void {
    if (from === to || this.cancel(from, to)) return;
    if (!this.#targets.get(from)?.push(to)) this.#targets.set(from, [to]);
  }

  /** Removes the opposite of an edge, and says whether there was one. */
  cancel(from: number, to: number): boolean {
    const back = this.#targets.get(to);
    const opposite = back?.indexOf(from) ?? -1;
    if (opposite >= 0) back!.splice(opposite, 1);
    return opposite >= 0;
  }

  list(): Edge[] {
    const edges: Edge[] = [];
    this.#targets.forEach((targets, from) => targets.forEach((to) => edges.push([from, to])));
    return edges;
  }

  /** For each point where they differ, the edges that arrive less those that leave. */
  imbalance(): Map<number, number> {
    const excess = new Map<number, number>();
    const add = (point: number, count: number): void => {
      const sum = (excess.get(point) ?? 0) + count;
      if (sum) excess.set(point, sum);
      else excess.delete(point);
    };
    this.#targets.forEach((targets, from) => {
      add(from, -targets.length);
      for (const to of targets) add(to, 1);
    });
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
  walk(choose?: Chooser): Paths {
    const chainStarts = [...this.imbalance()].flatMap(([point, count]) =>
      Array<number>(Math.max(-count, 0)).fill(point),
    );
    return finish(this.walking([...chainStarts, ...this.#targets.keys()], choose));
  }

  /** The same for edges that are known to be balanced. */
  loops(choose?: Chooser): number[][] {
    return finish(this.walking(undefined, choose)).loops;
  }

  /** The same from the given points, which need no order if the edges are balanced. */
  *walking(starts: Iterable<number> = this.#targets.keys(), choose?: Chooser): Task<Paths> {
    const paths: Paths = { loops: [], chains: [] };
    let steps = 0;
    const progress = (): number => steps / (steps + this.#targets.size);
    for (const start of starts) {
      if (++steps % BATCH === 0) yield progress();
      if (!this.#targets.get(start)?.length) continue;
      const path = [start];
      const places = new Map([[start, 0]]);
      for (let at = start, from = start, ways; (ways = this.#targets.get(at))?.length;) {
        if (++steps % BATCH === 0) yield progress();
        const way = choose && ways.length > 1 && from !== at ? choose(from, at, ways) : 0;
        from = at;
        at = ways.length === 1 ? ways.pop()! : ways.splice(way, 1)[0];
        const place = places.get(at);
        if (place !== undefined && path[place] === at) paths.loops.push(path.splice(place));
        places.set(at, path.push(at) - 1);
      }
      if (path.length > 1) paths.chains.push(path);
    }
    return paths;
  }
}

/** Adds triangles whose boundary is the loop, by halving it again and again. They need not lie in a plane or face one way. */
export function fillLoop(loop: number[], triangles: number[], first = 0, last = loop.length - 1): void {
  if (last - first < 2) return;
  const middle = Math.floor((first + last) / 2);
  const [a, b, c] = [loop[first], loop[middle], loop[last]];
  if (a !== b && b !== c && c !== a) triangles.push(a, b, c);
  fillLoop(loop, triangles, first, middle);
  fillLoop(loop, triangles, middle, last);
}
