// Writes what the cap passes are told at each encode.
import { CapVertex, MAX_BODIES } from '../../wgsl/lib/cap_vertex.wgsl?layout';
import { Cap, CapParams, Draw } from '../../wgsl/lib/caps.wgsl?layout';
import { Plane } from '../../wgsl/lib/plane.wgsl?layout';
import { HIGH, longestSide } from '../base/boxes.js';
import { floatsOf } from '../base/primitives.js';
import { packPlanes } from '../clip/pack.js';
import { unitPlanesOf, type View } from '../planes/view.js';
import { type CapPlan, RECTANGLE_GROWTH } from './plan.js';

/** Two triangles: for each corner, where in a box its u and its v are. */
const RECTANGLE = [
  [0, 0],
  [HIGH, 0],
  [HIGH, HIGH],
  [0, 0],
  [HIGH, HIGH],
  [0, HIGH],
];
export const RECTANGLE_WORDS = RECTANGLE.length * CapVertex.words;

/** As in wgsl/lib/cap_vertex.wgsl. */
const tagOf = (plane: number, owner: number): number => plane * MAX_BODIES + owner;

const userPlanesOf = (view: View): number[][] => unitPlanesOf(view).slice(view.viewPlaneCount);

/** A `CapParams` struct, up to its last plane. */
export function packCapParams({ caps, layerCount }: CapPlan, view: View): Uint32Array {
  const planes = view.planes.slice(view.viewPlaneCount);
  const words = new Uint32Array(CapParams.planes + planes.length * Plane.words);
  words[CapParams.planeCount] = planes.length;
  words[CapParams.layerCount] = layerCount;
  words[CapParams.capCount] = caps.length;
  words.set(packPlanes([{ ...view, planes, viewPlaneCount: 0 }], view), CapParams.planes);
  return words;
}

/** Where the plane crosses a diagonal of the box. A fan from there stays in the box, clear of its layer's others. */
function writeApex(plane: readonly number[], box: Float32Array, floats: Float32Array, at: number): void {
  let [depth, span] = [-plane[3], 0];
  for (let k = 0; k < 3; k++) {
    depth -= plane[k] * box[plane[k] > 0 ? k : HIGH + k];
    span += Math.abs(plane[k]) * (box[HIGH + k] - box[k]);
  }
  const share = Math.min(Math.max(depth / span || 0, 0), 1);
  for (let k = 0; k < 3; k++) floats[at + k] = box[k] + (box[HIGH + k] - box[k]) * (plane[k] > 0 ? share : 1 - share);
}

/** `Cap` structs. */
export function packCaps({ caps }: CapPlan, view: View): Uint32Array {
  const planes = userPlanesOf(view);
  const words = new Uint32Array(caps.length * Cap.words);
  const floats = floatsOf(words);
  caps.forEach(({ plane, body: { body, instance, matrix }, box, layer }, i) => {
    const at = i * Cap.words;
    for (let k = 0; k < 3; k++) {
      floats[at + Cap.xAxis + k] = matrix[k];
      floats[at + Cap.yAxis + k] = matrix[4 + k];
      floats[at + Cap.zAxis + k] = matrix[8 + k];
      floats[at + Cap.translation + k] = matrix[12 + k];
    }
    words[at + Cap.key] = tagOf(plane, body);
    words[at + Cap.tag] = tagOf(plane, instance);
    words[at + Cap.layer] = layer.number;
    writeApex(planes[plane], box, floats, at + Cap.apex);
  });
  return words;
}

/** The rectangles of the layers that have them, as `CapVertex` triangles, and a `Draw` of them for every layer. */
export function packRectangles(plan: CapPlan, view: View): { vertices: Uint32Array; draws: Uint32Array } {
  const vertices = new Uint32Array(plan.caps.length * RECTANGLE_WORDS);
  const floats = floatsOf(vertices);
  const draws = new Uint32Array(plan.layerCount * Draw.words);
  let at = 0;
  userPlanesOf(view).forEach((equation, plane) => {
    const axis = equation.findIndex(Boolean);
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    for (const { number, bodies, hasRectangles } of plan.layers[plane]) {
      if (!hasRectangles) continue;
      draws[number * Draw.words + Draw.vertexCount] = bodies.length * RECTANGLE.length;
      draws[number * Draw.words + Draw.instanceCount] = 1;
      draws[number * Draw.words + Draw.firstVertex] = at / CapVertex.words;
      for (const { instance, box } of bodies) {
        const margin = longestSide(box!) * RECTANGLE_GROWTH;
        for (const corner of RECTANGLE) {
          floats[at + CapVertex.position + u] = box![corner[0] + u] + (corner[0] ? margin : -margin);
          floats[at + CapVertex.position + v] = box![corner[1] + v] + (corner[1] ? margin : -margin);
          floats[at + CapVertex.position + axis] = -equation[3] / equation[axis];
          vertices[at + CapVertex.tag] = tagOf(plane, instance);
          at += CapVertex.words;
        }
      }
    }
  });
  return { vertices: vertices.subarray(0, at), draws };
}
