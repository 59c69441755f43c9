import { computed, signal } from '@preact/signals-core';
import { boundsOf, union } from '../math/bounds.js';
import { add, type Vec3 } from '../math/vec3.js';
import { sampleModel } from '../sample/index.js';
import { runAtOnce } from '../ui/steps.js';
import { countPrimitives } from './solids.js';
import { survey } from './survey.js';

export const model = signal(runAtOnce(survey(sampleModel())));

/** One entry for each of the model's meshes. Rooms and openings do not count. */
export const primitiveCounts = computed(() => {
  const { meshes, nodes } = model.value;
  return meshes.map((mesh) =>
    countPrimitives(
      mesh,
      mesh.instances.filter(({ node }) => !nodes[node].immaterial),
    ),
  );
});

export const triangleCount = computed(() => (model.value.surface ? primitiveCounts.value[0].count : 0));

/** Around the model as the file has it. Like all geometry in the viewer, relative to the model's origin. */
export const assembledBounds = computed(() => boundsOf(union(model.value.boxes.filter((box) => box !== undefined))));

/** The node that an instance of the surface belongs to. */
export const nodeOf = (instance: number): number => model.value.surface!.instances[instance].node;

export const toFileCoordinates = (point: Vec3): Vec3 => add(point, model.value.origin);
