import { batch, computed, signal } from '@preact/signals-core';
import { add, advance, angleBetween, distance, normalize, subtract, type Vec3 } from '../math/vec3.js';
import { withUnit } from '../model/units.js';
import { offsetOf } from '../parts/state.js';
import { report } from '../ui/messages.js';
import { tool, type MeasureKind } from '../ui/settings.js';
import { snap, snapToCircle, type Aim, type Edge, type Snap, type SnapOptions } from './snap.js';

/** A point that moves with its part. */
interface Anchor {
  /** In the assembled model. */
  point: Vec3;
  node?: number;
}

/** A distance has its ends, a diameter two opposite points, and an angle its vertex in the middle of three. */
export interface Measurement {
  kind: MeasureKind;
  anchors: Anchor[];
}

/** What the user is asked for, click by click. */
const PROMPTS: Record<MeasureKind, string[]> = {
  distance: ['Pick the first point.', 'Pick the second point.'],
  diameter: ['Pick a round edge.'],
  angle: ['Pick a point on one side.', 'Pick the vertex.', 'Pick a point on the other side.'],
};

export const measurements = signal<Measurement[]>([]);

/** The points so far of the measurement that is being taken. */
export const started = signal<Anchor[]>([]);

/** What a click would take. */
export const hovered = signal<Snap | undefined>();

export const measureKind = computed(() => (tool.value in PROMPTS ? (tool.value as MeasureKind) : undefined));

export const prompt = computed(() => measureKind.value && PROMPTS[measureKind.value][started.value.length]);

export const placeOf = ({ point, node }: Anchor): Vec3 => (node === undefined ? point : add(point, offsetOf(node)));

const anchorAt = (point: Vec3, node?: number): Anchor => ({
  point: node === undefined ? point : subtract(point, offsetOf(node)),
  node,
});

export function valueOf({ kind, anchors }: Measurement): string {
  const [a, b, c] = anchors.map(placeOf);
  if (kind !== 'angle') return `${kind === 'diameter' ? 'Ø ' : ''}${withUnit(distance(a, b), 1)}`;
  return `${Number(((angleBetween(subtract(a, b), subtract(c, b)) * 180) / Math.PI).toFixed(2))}°`;
}

/** Snaps as the tool in use needs it. */
export function snapForTool(edges: Edge[], aims: Aim[], remains?: SnapOptions['remains']): Snap | undefined {
  const last = started.value.map(placeOf).at(-1);
  return (measureKind.value === 'diameter' ? snapToCircle : snap)(edges, aims, { last, remains });
}

function finish(kind: MeasureKind, anchors: Anchor[]): void {
  batch(() => {
    measurements.value = [...measurements.value, { kind, anchors }];
    started.value = [];
  });
}

function takeDiameter({ circle, point, node, kind }: Snap): void {
  if (!circle) return report('There is no round edge there. Pick the rim of a hole or a shaft.');
  const spoke = normalize(subtract(kind === 'edge' ? point : circle.rim, circle.center));
  const ends = [circle.radius, -circle.radius].map((reach) => anchorAt(advance(circle.center, spoke, reach), node));
  finish('diameter', ends);
}

/** Adds a point to the measurement that is being taken. */
export function take(snapped: Snap): void {
  const kind = measureKind.value;
  if (!kind) return;
  if (kind === 'diameter') return takeDiameter(snapped);
  const last = started.value.at(-1);
  // The second click of a double click.
  if (last && distance(placeOf(last), snapped.point) === 0) return;
  const anchors = [...started.value, anchorAt(snapped.point, snapped.node)];
  if (anchors.length === PROMPTS[kind].length) finish(kind, anchors);
  else started.value = anchors;
}

export function abandonMeasurement(): void {
  batch(() => {
    started.value = [];
    hovered.value = undefined;
  });
}
