// Lists the caps that an encode may have, and puts those of each plane into layers.
import { BOX, HIGH, longestSide } from '../base/boxes.js';
import { sequence } from '../base/primitives.js';
import type { ClipPlane } from '../planes/box-test.js';
import type { CrossedInstance } from '../plan/selection.js';
import type { View } from '../planes/view.js';
import type { Bodies, PlacedBody } from './bodies.js';
import { stackBoxes } from './layers.js';

/** Bodies that one plane crosses and whose boxes do not meet, so that their caps can share the stencil. */
export interface Layer {
  /** Its place among the layers of all planes. */
  readonly number: number;
  readonly bodies: readonly PlacedBody[];
  /** A box for each body, if the rectangles in which the plane meets them can cover the caps in place of the fans. */
  rectangles?: Float32Array;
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
const RECTANGLE_GROWTH = 1 / 64;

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

/** The layer of each of the bodies that one plane crosses. Those without a box may all meet. */
function stack(crossed: readonly PlacedBody[], bodies: Bodies, hasBoxes: boolean): Uint32Array {
  const precedences = crossed.map(({ part, instance, matrix }) => bodies.precedenceOf(part, instance, matrix));
  const turns = sequence(crossed.length).sort((a, b) => precedences[a] - precedences[b]);
  if (hasBoxes) return stackBoxes(boxesOf(crossed), turns);
  const layers = new Uint32Array(crossed.length);
  turns.forEach((i, turn) => (layers[i] = turn));
  return layers;
}

const isAcrossAxis = ({ equation }: ClipPlane): boolean => equation.slice(0, 3).filter(Boolean).length === 1;

function rectanglesOf({ bodies }: Layer): Float32Array | undefined {
  const grown = boxesOf(bodies, RECTANGLE_GROWTH);
  return stackBoxes(grown).some(Boolean) ? undefined : grown;
}

export function planCaps(bodies: Bodies, view: View, instances?: readonly CrossedInstance[]): CapPlan {
  const caps: PlannedCap[] = [];
  let layerCount = 0;
  const layers = bodies.crossedBy(view, instances).map((crossed, plane) => {
    const stacked = stack(crossed, bodies, !!view.box);
    const length = stacked.reduce((count, layer) => Math.max(count, layer + 1), 0);
    const own = Array.from({ length }, (): Layer & { bodies: PlacedBody[] } => ({ number: layerCount++, bodies: [] }));
    crossed.forEach((body, i) => {
      own[stacked[i]].bodies.push(body);
      caps.push({ plane, body, box: bodies.likelyBoxOf(body), layer: own[stacked[i]] });
    });
    if (view.box && crossed.length > 1 && isAcrossAxis(view.planes[view.viewPlaneCount + plane])) {
      for (const layer of own) layer.rectangles = rectanglesOf(layer);
    }
    return own;
  });
  return { caps, layers, layerCount };
}
