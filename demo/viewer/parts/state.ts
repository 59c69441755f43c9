import { batch, computed, signal } from '@preact/signals-core';
import { boundsOf, centerOf, emptyBox, include, type Bounds } from '../math/bounds.js';
import { add, pointIn, scale, subtract, type Vec3 } from '../math/vec3.js';
import { assembledBounds, model } from '../model/state.js';
import { nodesIn, Tree, withNodes, type Mask } from './tree.js';

/** Fully exploded, each part has moved by this many times its distance from the middle. */
const SPREAD = 1.5;

export const PART_STATES = ['hidden', 'seeThrough', 'uncut'] as const;

export type PartState = (typeof PART_STATES)[number];

export const tree = computed(() => {
  const { nodes, boxes } = model.value;
  return new Tree(nodes, (node) => boxes[node] !== undefined);
});

/** Rooms and openings. */
export const immaterial = computed(() => tree.value.mask((node) => tree.value.nodes[node].immaterial));

const initialStates = (): Record<PartState, Mask> => ({
  hidden: immaterial.value,
  seeThrough: tree.value.mask(),
  uncut: tree.value.mask(),
});

/** A node's state is that of its own instances. A group has a state if all its members have it. */
export const partStates = signal(initialStates());

/** From 0, assembled, to 1. */
export const explosion = signal(0);

/** The rows of the tree that are selected. */
export const selection = signal<ReadonlySet<number>>(new Set());

export const selectedMembers = computed(() => [
  ...new Set([...selection.value].flatMap((node) => tree.value.members(node))),
]);

export const highlighted = computed(() => withNodes(tree.value.mask(), selectedMembers.value, true));

export const allHave = (state: PartState, nodes: readonly number[]): boolean =>
  nodes.length > 0 && nodes.every((node) => partStates.value[state][node]);

/** Gives the nodes a state, or takes it from them if all have it. */
export function toggleState(state: PartState, nodes = selectedMembers.value): void {
  if (!nodes.length) return;
  const states = partStates.value;
  partStates.value = { ...states, [state]: withNodes(states[state], nodes, !allHave(state, nodes)) };
}

export function isolateSelection(): void {
  if (!selectedMembers.value.length) return;
  partStates.value = { ...partStates.value, hidden: highlighted.value.map((isSelected) => 1 - isSelected) };
}

export const areStatesChanged = computed(() => {
  const initial = initialStates();
  return PART_STATES.some((state) => partStates.value[state].some((value, node) => value !== initial[state][node]));
});

export function resetStates(): void {
  partStates.value = initialStates();
}

/** States name nodes by index, so they must be reset in the same batch as their model. */
export function resetParts(): void {
  batch(() => {
    resetStates();
    explosion.value = 0;
    selection.value = new Set();
  });
}

/** xyz for each node: how far the explosion has moved it. */
export const offsets = computed(() => {
  const { boxes } = model.value;
  const [middle, factor] = [assembledBounds.value.center, SPREAD * explosion.value];
  const xyz = new Float64Array(3 * boxes.length);
  if (factor) boxes.forEach((box, node) => box && xyz.set(scale(subtract(centerOf(box), middle), factor), 3 * node));
  return xyz;
});

export const offsetOf = (node: number): Vec3 => pointIn(offsets.value, node);

function boundsAround(nodes: Iterable<number>): Bounds | undefined {
  const around = emptyBox();
  const [{ boxes }, xyz] = [model.value, offsets.value];
  for (const node of nodes) {
    const box = boxes[node];
    if (box) for (const end of [box.min, box.max]) include(around, add(end, pointIn(xyz, node)));
  }
  return around.min[0] <= around.max[0] ? boundsOf(around) : undefined;
}

/** Around all parts, where they are now. */
export const bounds = computed(() => boundsAround(model.value.nodes.keys())!);

/** Around the parts that show, or around all if none does. */
export const visibleBounds = computed(
  () => boundsAround(nodesIn(partStates.value.hidden.map((isHidden) => 1 - isHidden))) ?? bounds.value,
);
