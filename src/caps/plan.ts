// Lists the caps that an encode may have, and puts those of each plane into layers.
import { BOX, HIGH, longestSide } from '../base/boxes.js';
import { sequence } from '../base/primitives.js';
import type { CrossedInstance } from '../plan/selection.js';
import type { ClipPlane } from '../planes/box-test.js';
import type { View } from '../planes/view.js';
import type { Bodies, PlacedBody } from './bodies.js';
import { type Stack, stackBoxes } from './layers.js';

/** Bodies that one plane crosses and whose boxes do not meet, so that their caps can share the stencil. */
export interface Layer {
  /** Its place among the layers of all planes. */
  readonly number: number;
  readonly bodies: readonly PlacedBody[];
  /** Whether the rectangles in which the plane meets their grown boxes can cover the caps, in place of the fans. */
  readonly hasRectangles: boolean;
}

/** Where one plane crosses one body. */
export interface PlannedCap {
  readonly plane: number;
  readonly body: PlacedBody;
  readonly box: Float32Array;
  readonly layer: Layer;
}

export interface CapPlan {
  /** By plane, then by `body`. */
  readonly caps: readonly PlannedCap[];
  /** For each user plane, in the order of drawing. Where caps overlap, the earlier layer shows. */
  readonly layers: readonly (readonly Layer[])[];
  readonly layerCount: number;
}

/** The share of its longest side by which a body's box grows, so that no edge of a cap is an edge of its rectangle. */
export const RECTANGLE_GROWTH = 1 / 64;

/** The boxes of bodies that have one, in one array. Each grows by `growth` times its longest side. */
function boxesOf(bodies: readonly PlacedBody[], growth = 0): Float32Array {
  const boxes = new Float32Array(bodies.length * BOX);
  bodies.forEach(({ box }, i) => {
    const margin = longestSide(box!) * growth;
    for (let k = 0; k < 3; k++) {
      boxes[i * BOX + k] = box![k] - margin;
      boxes[i * BOX + HIGH + k] = box![HIGH + k] + margin;
    }
  });
  return boxes;
}

/** Stacks the bodies that one plane crosses. Those without a box may all meet. */
function stack(crossed: readonly PlacedBody[], bodies: Bodies, wantsRectangles: boolean): Stack {
  const precedences = crossed.map(({ part, instance, matrix }) => bodies.precedenceOf(part, instance, matrix));
  const turns = sequence(crossed.length).sort((a, b) => precedences[a] - precedences[b]);
  if (crossed[0]?.box) {
    return stackBoxes(boxesOf(crossed), turns, wantsRectangles ? boxesOf(crossed, RECTANGLE_GROWTH) : undefined);
  }
  const layers = new Uint32Array(crossed.length);
  turns.forEach((i, turn) => (layers[i] = turn));
  return { layers, crowded: new Set() };
}

const isAcrossAxis = ({ equation }: ClipPlane): boolean => equation.slice(0, 3).filter(Boolean).length === 1;

export function planCaps(bodies: Bodies, view: View, instances?: readonly CrossedInstance[]): CapPlan {
  const caps: PlannedCap[] = [];
  let layerCount = 0;
  const layers = bodies.crossedBy(view, instances).map((crossed, plane) => {
    const wantsRectangles = !!view.box && crossed.length > 1 && isAcrossAxis(view.planes[view.viewPlaneCount + plane]);
    const { layers: layerOf, crowded } = stack(crossed, bodies, wantsRectangles);
    const length = layerOf.reduce((count, layer) => Math.max(count, layer + 1), 0);
    const own = Array.from({ length }, (_, layer) => ({
      number: layerCount++,
      bodies: [] as PlacedBody[],
      hasRectangles: wantsRectangles && !crowded.has(layer),
    }));
    crossed.forEach((body, i) => {
      own[layerOf[i]].bodies.push(body);
      caps.push({ plane, body, box: bodies.likelyBoxOf(body), layer: own[layerOf[i]] });
    });
    return own;
  });
  return { caps, layers, layerCount };
}
