import type { Vector } from '../base/vector.js';
import { Edges } from '../solid/edges.js';
import { arrange, numbersOf } from './arrangement.js';
import { leftmost, type Projection } from './projection.js';

/** The outline of where loops wind at all, for shells that overlap. Points where they cross are added to `points`. */
export function unionOf(loops: number[][], points: Vector[], projection: Projection): number[][] {
  const arrangement = arrange(loops, points, projection);
  const numbers = numbersOf(arrangement, points, projection);
  const outline = new Edges();
  for (const [from, to] of arrangement.levels.get(1) ?? []) outline.add(numbers[from], numbers[to]);
  for (const [from, to] of arrangement.levels.get(-1) ?? []) outline.add(numbers[to], numbers[from]);
  const paths = outline.walk(leftmost(projection, points));
  // An outline that rounding left open has no area; the loops as they are give the nearest answer.
  return paths.chains.length ? loops : paths.loops;
}
