import { computed, signal } from '@preact/signals-core';
import type { Hit, Section } from 'webgpu-clip';
import { selectedId, type CutPlane } from '../planes/state.js';

export interface PlaneSections {
  plane: CutPlane;
  sections: Section[];
}

/** One entry for each enabled plane. */
export const planeSections = signal<PlaneSections[]>([]);

export const selectedSections = computed(() => planeSections.value.find(({ plane }) => plane.id === selectedId.value));

/** How many primitives remain of each of the model's meshes. */
export const primitivesOut = signal<number[]>([]);

export const remains = signal<{ volume: number; parts: { volume: number; open: boolean }[] } | undefined>();

/** Whether `remains` is for earlier planes. */
export const volumeIsStale = signal(true);

/** With the plane of a cap in place of its index, and the normal on the side that was seen. */
export type Picked = Omit<Hit, 'plane'> & { plane?: CutPlane };

export const picked = signal<Picked | undefined>();

/** Readings name parts by index, so they must go in the same batch as their model. */
export function clearReadings(): void {
  planeSections.value = [];
  primitivesOut.value = [];
  remains.value = undefined;
  picked.value = undefined;
}
