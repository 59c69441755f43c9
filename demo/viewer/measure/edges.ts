import { computed } from '@preact/signals-core';
import type { Section } from 'webgpu-clip';
import { add, pointsIn, transform, type Vec3 } from '../math/vec3.js';
import { model, nodeOf } from '../model/state.js';
import { offsetOf, offsets } from '../parts/state.js';
import { instanceOf, planeSections } from '../readings/state.js';
import { curvesOf, joinLines } from './curves.js';
import type { Edge } from './snap.js';

const outlines = new WeakMap<Section, Edge[]>();

export function outlineOf(section: Section): Edge[] {
  if (!outlines.has(section)) {
    const curves = [
      ...section.loops.flatMap((loop) => curvesOf(pointsIn(loop), { closed: true })),
      ...section.chains.flatMap((chain) => curvesOf(pointsIn(chain), { closed: false })),
    ];
    const node = nodeOf(instanceOf(section));
    outlines.set(
      section,
      curves.map((curve) => ({ ...curve, node })),
    );
  }
  return outlines.get(section)!;
}

/** The creases of the instances that were pointed at, until the model changes or its parts move. */
const placedCreases = computed(() => ({ offsets: offsets.value, byInstance: new Map<number, Edge[]>() }));

function placeCreases(instance: number): Edge[] {
  const { surface, creases } = model.value;
  const { part, matrix, node } = surface!.instances[instance];
  if (!creases?.partOf.has(part)) return [];
  const { first, count } = creases.parts[creases.partOf.get(part)!];
  const place = (point: Vec3): Vec3 => add(transform(matrix, point), offsetOf(node));
  const curves = joinLines(creases.positions, creases.indices.subarray(first, first + count));
  return curves.map(({ points, closed }) => ({ points: points.map(place), closed, node }));
}

/** What there is to snap to on an instance: the outlines of its caps, and its creases, also where they are cut away. */
export function edgesOf(instance: number): Edge[] {
  const { byInstance } = placedCreases.value;
  if (!byInstance.has(instance)) byInstance.set(instance, placeCreases(instance));
  const sections = planeSections.value.flatMap(({ sections }) =>
    sections.filter((one) => instanceOf(one) === instance),
  );
  return [...sections.flatMap(outlineOf), ...byInstance.get(instance)!];
}
