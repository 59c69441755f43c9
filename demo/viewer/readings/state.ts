import { computed, signal } from '@preact/signals-core';
import type { Section } from 'webgpu-clip';
import type { Vec3 } from '../math/vec3.js';
import { selectedId, type CutPlane } from '../planes/state.js';

export interface PlaneSections {
  plane: CutPlane;
  sections: Section[];
}

/** Every cut of the viewer is of an assembly, so its sections and hits all have one. */
export const instanceOf = ({ instance }: { instance?: number }): number => instance!;

/** One entry for each enabled plane. */
export const planeSections = signal<PlaneSections[]>([]);

export const selectedSections = computed(() => planeSections.value.find(({ plane }) => plane.id === selectedId.value));

/** How many primitives remain of each of the model's meshes. */
export const primitivesOut = signal<number[]>([]);

/** The volume that remains in all, and of each node, and how many nodes have holes in their surface. */
export const remains = signal<{ volume: number; volumes: Map<number, number>; openCount: number } | undefined>();

/** Whether `remains` is for an earlier state. */
export const volumeIsStale = signal(true);

export interface Picked {
  point: Vec3;
  /** On the side that was seen. */
  normal: Vec3;
  instance: number;
  /** Set on a cap. */
  plane?: CutPlane;
}

export const picked = signal<Picked | undefined>();

/** Readings name instances by index, so they must go in the same batch as their model. */
export function clearReadings(): void {
  planeSections.value = [];
  primitivesOut.value = [];
  remains.value = undefined;
  picked.value = undefined;
}
