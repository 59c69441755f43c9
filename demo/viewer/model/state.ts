import { computed, signal } from '@preact/signals-core';
import { flatten, type FlatModel as Model, type FlatPart as ModelPart } from '../../files/flat.js';
import { boundsOf } from '../math/bounds.js';
import { add, type Vec3 } from '../math/vec3.js';
import { sampleModel } from '../sample/index.js';

const PRIMITIVES = {
  'triangle-list': { noun: 'triangle', corners: 3 },
  'line-list': { noun: 'line', corners: 2 },
  'point-list': { noun: 'point', corners: 1 },
};

export const UNITS = ['mm', 'cm', 'm', 'in', 'ft'] as const;

export const model = signal<Model>(flatten(sampleModel()));

/** What a length of 1 in the model is. It labels measures and scales drawings, and converts nothing. */
export const unit = signal<(typeof UNITS)[number] | undefined>('mm');

/** One entry for each of the model's meshes. */
export const primitiveCounts = computed(() =>
  model.value.meshes.map(({ topology, indices }) => {
    const { noun, corners } = PRIMITIVES[topology];
    return { noun, count: indices.length / corners };
  }),
);

/** Like all geometry in the viewer, relative to the model's origin. */
export const bounds = computed(() => boundsOf(model.value.meshes));

/** The model's triangles: what has sections and can be picked. */
export const surface = computed(() => model.value.meshes.find(({ topology }) => topology === 'triangle-list'));

export const parts = computed((): ModelPart[] => surface.value?.parts ?? []);

export const toFileCoordinates = (point: Vec3): Vec3 => add(point, model.value.origin);
