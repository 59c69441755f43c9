import type { ModelMesh, ModelPart } from '../../files/model.js';

/** The parts that an instance places together, as one range of indices. */
export interface Solid {
  first: number;
  count: number;
  /** The part with the most primitives, whose colour stands for the solid. */
  main: ModelPart;
}

/** By the index of their first parts, which is what an instance names. */
export function solidsOf({ parts }: Pick<ModelMesh, 'parts'>): Map<number, Solid> {
  const solids = new Map<number, Solid>();
  for (const part of parts) {
    const { first, count, main } = solids.get(part.solid) ?? { first: part.first, count: 0, main: part };
    solids.set(part.solid, { first, count: count + part.count, main: part.count > main.count ? part : main });
  }
  return solids;
}

const PRIMITIVES = {
  'triangle-list': { noun: 'triangle', corners: 3 },
  'line-list': { noun: 'line', corners: 2 },
  'point-list': { noun: 'point', corners: 1 },
};

/** Counts the primitives of every placement. */
export function countPrimitives(mesh: ModelMesh, instances = mesh.instances): { noun: string; count: number } {
  const { noun, corners } = PRIMITIVES[mesh.topology];
  const solids = solidsOf(mesh);
  return { noun, count: instances.reduce((sum, { part }) => sum + solids.get(part)!.count / corners, 0) };
}
