import { Vector3 } from 'three';
import type { Topology } from 'webgpu-clip';
import { concat, ensure } from '../arrays.js';
import type { ModelInstance, ModelMesh, ModelPart, Texture, Vec3 } from '../model.js';
import type { Baked } from './bake.js';

export interface PlacedSolid {
  patches: Baked[];
  copies: Omit<ModelInstance, 'part'>[];
}

/**
 * Puts solids end to end in one mesh, with a part for each patch.
 * @param textures The index of each texture. New ones are added.
 */
export function pack(topology: Topology, solids: PlacedSolid[], textures: Map<Texture, number>): ModelMesh {
  solids.sort((a, b) => a.copies[0].node - b.copies[0].node);
  const patches = solids.flatMap((solid) => solid.patches);
  const join = (pick: (patch: Baked) => Float32Array): Float32Array => concat(Float32Array, patches.map(pick));
  const indices = concat(
    Uint32Array,
    patches.map((patch) => patch.indices),
  );

  const parts: ModelPart[] = [];
  let [first, firstVertex] = [0, 0];
  const instances = solids.flatMap(({ patches, copies }) => {
    const solid = parts.length;
    for (const patch of patches) {
      const count = patch.indices.length;
      const texture = patch.texture && { texture: ensure(textures, patch.texture, () => textures.size) };
      parts.push({ first, count, solid, color: meanColor(patch), ...texture });
      for (const end = first + count; first < end; first++) indices[first] += firstVertex;
      firstVertex += patch.positions.length / 3;
    }
    return copies.map((copy) => ({ part: solid, ...copy }));
  });

  return {
    topology,
    positions: join((patch) => patch.positions),
    indices,
    ...(topology === 'triangle-list' && { normals: join((patch) => patch.normals!) }),
    colors: join((patch) => patch.colors),
    ...(patches.some((patch) => patch.uvs) && {
      uvs: join(({ uvs, positions }) => uvs ?? new Float32Array((2 * positions.length) / 3)),
    }),
    parts,
    instances: instances.sort((a, b) => a.node - b.node),
  };
}

function meanColor({ colors, indices }: Baked): Vec3 {
  const sum = new Vector3();
  const color = new Vector3();
  for (let i = 0; i < indices.length; i++) sum.add(color.fromArray(colors, 3 * indices[i]));
  return sum.divideScalar(indices.length).toArray();
}
