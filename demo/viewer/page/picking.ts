import { batch } from '@preact/signals-core';
import type { Pointing } from '../camera/navigation.js';
import { camera, view } from '../camera/state.js';
import type { Pixel } from '../camera/view.js';
import { dot, normalize, scale, subtract, type Vec3 } from '../math/vec3.js';
import { edgesOf } from '../measure/edges.js';
import { SNAP_PIXELS, type Aim, type Snap } from '../measure/snap.js';
import { abandonMeasurement, hovered, measureKind, snapForTool, take } from '../measure/state.js';
import { nodeOf } from '../model/state.js';
import { bounds, partStates, selection } from '../parts/state.js';
import { selectAndShow } from '../parts/tree-view.js';
import { withScene } from '../picture/connection.js';
import { clipping, enabledPlanes, isKept, selectedId, snapToFace } from '../planes/state.js';
import { shape } from '../readings/reading.js';
import { instanceOf, picked, type Picked } from '../readings/state.js';
import { Job } from '../ui/job.js';
import { report } from '../ui/messages.js';
import { tool } from '../ui/settings.js';

/** Rays around the pointer, which find the corners and edges that it just misses. */
const RING = Array.from({ length: 8 }, (_, index) => ((index + 0.5) * Math.PI) / 4).map((angle): Pixel => [
  SNAP_PIXELS * Math.cos(angle),
  SNAP_PIXELS * Math.sin(angle),
]);

/** A point counts as on a cap within this share of the model's radius. */
const ROUNDING = 1e-5;

function rayThrough(pixel: Pixel): { origin: Vec3; direction: Vec3 } {
  const [origin, far] = view.value.depthRange(bounds.value).map((depth) => view.value.unproject(pixel, depth));
  return { origin, direction: normalize(subtract(far, origin)) };
}

/** Passes through what is see-through. */
async function hitAt(pixel: Pixel): Promise<Picked | undefined> {
  const planes = enabledPlanes.value;
  const { origin, direction } = rayThrough(pixel);
  const hit = await withScene(async ({ scene: { surface } }) =>
    surface && !surface.opaque.isEmpty ? surface.opaque.cut.pick(origin, direction) : null,
  );
  if (!hit) return undefined;
  return {
    point: hit.point,
    normal: scale(hit.normal, dot(hit.normal, direction) > 0 ? -1 : 1),
    instance: instanceOf(hit),
    plane: hit.plane === null ? undefined : planes[hit.plane],
  };
}

async function snapAt(pixel: Pixel): Promise<Snap | undefined> {
  const [under, ...around] = await Promise.all([[0, 0], ...RING].map(([x, y]) => hitAt([pixel[0] + x, pixel[1] + y])));
  const hits = [under, ...around].filter((hit) => hit !== undefined);
  const { direction } = rayThrough(pixel);
  const aims = hits.map(({ point }): Aim => {
    const depth = view.value.depth(point);
    return { point: view.value.unproject(pixel, depth), direction, reach: SNAP_PIXELS * view.value.pixelSize(depth) };
  });
  const edges = [...new Set(hits.map(({ instance }) => instance))].flatMap(edgesOf);
  const remains = (point: Vec3, node: number): boolean =>
    partStates.value.uncut[node] === 1 || isKept(point, ROUNDING * bounds.value.radius);
  return (
    snapForTool(edges, aims, remains) ?? (under && { kind: 'free', point: under.point, node: nodeOf(under.instance) })
  );
}

async function click(pixel: Pixel, { adds }: { adds: boolean }): Promise<void> {
  if (measureKind.value) {
    const snapped = await snapAt(pixel);
    return snapped && take(snapped);
  }
  const hit = await hitAt(pixel);
  if (tool.value === 'face') return hit && snapToFace(selectedId.value, hit.point, hit.normal);
  if (hit) selectAndShow(nodeOf(hit.instance), adds ? 'toggle' : undefined);
  else if (!adds) selection.value = new Set();
  picked.value = hit;
}

/** Makes the point under a pixel the one that the camera turns about. */
async function centerOn(pixel: Pixel): Promise<void> {
  const hit = await hitAt(pixel);
  if (hit && tool.value === 'select') camera.value = { ...camera.value, target: hit.point };
}

const clicks: (() => Promise<void>)[] = [];
let hoveredPixel: Pixel | undefined;

/** Every click is answered, in order, but only the pointer's latest place. */
export const picking = new Job(async () => {
  while (clicks.length) await clicks.shift()!();
  if (!measureKind.value) return;
  const snapped = hoveredPixel && (await snapAt(hoveredPixel));
  hovered.value = measureKind.value && snapped;
}, report);

function enqueue(action: () => Promise<void>): void {
  clicks.push(action);
  picking.request();
}

export const pointing: Pointing = {
  click: (pixel, options) => enqueue(() => click(pixel, options)),
  doubleClick: (pixel) => enqueue(() => centerOn(pixel)),
  hover(pixel) {
    hoveredPixel = pixel;
    if (measureKind.value) picking.request();
  },
};

export function clearSelection(): void {
  batch(() => {
    picked.value = undefined;
    selection.value = new Set();
  });
}

export function dropStalePicks(): void {
  // What was picked may be gone once the cut changes.
  shape.subscribe(() => (picked.value = undefined));
  selection.subscribe(() => (picked.value = undefined));
  tool.subscribe(abandonMeasurement);
  clipping.subscribe(() => {
    if (tool.value === 'face') tool.value = 'select';
  });
}
