import type { Primitive, Skin } from '@gltf-transform/core';
import { Matrix3, Matrix4, Vector3 } from 'three';
import type { Piece } from '../../source.js';
import { elementsOf } from './accessors.js';

/** A set of attributes names this many joints for each vertex. */
const INFLUENCES = 4;

/**
 * For each joint, what takes a vertex from the bind pose to the scene.
 * @param worlds Where the joints stand in the scene.
 */
export function jointMatrices(skin: Skin, worlds: Matrix4[]): Matrix4[] {
  const inverses = skin.getInverseBindMatrices();
  if (!inverses) return worlds;
  return worlds.map((world, i) => new Matrix4().fromArray(elementsOf(inverses, 16), 16 * i).premultiply(world));
}

/** A piece in the scene's coordinates, with each vertex moved by its joints. One that has none moves with `node`. */
export function pose(piece: Piece, primitive: Primitive, joints: Matrix4[], node: Matrix4): Piece {
  const sets = primitive.listSemantics().flatMap((semantic) => {
    const weights = semantic.startsWith('JOINTS_') && primitive.getAttribute(semantic.replace('JOINTS', 'WEIGHTS'));
    return weights ? [[primitive.getAttribute(semantic)!, weights].map((each) => elementsOf(each, INFLUENCES))] : [];
  });

  const blend = new Matrix4();
  function matrixOf(vertex: number): Matrix4 {
    blend.elements.fill(0);
    let total = 0;
    for (const [indices, weights] of sets) {
      for (let i = INFLUENCES * vertex; i < INFLUENCES * (vertex + 1); i++) {
        if (!(weights[i] > 0)) continue;
        const joint = joints[indices[i]];
        if (!joint) throw new Error(`damaged: it refers to joint ${indices[i]}, which does not exist`);
        for (let j = 0; j < 16; j++) blend.elements[j] += weights[i] * joint.elements[j];
        total += weights[i];
      }
    }
    return total > 0 ? blend.multiplyScalar(1 / total) : node;
  }

  const positions = Float64Array.from(piece.positions.values);
  const normals = Float32Array.from(piece.normals?.values ?? []);
  const [value, normalMatrix] = [new Vector3(), new Matrix3()];
  for (let at = 0; at < positions.length; at += 3) {
    const matrix = matrixOf(at / 3);
    value.fromArray(positions, at).applyMatrix4(matrix).toArray(positions, at);
    if (at < normals.length)
      value.fromArray(normals, at).applyMatrix3(normalMatrix.getNormalMatrix(matrix)).toArray(normals, at);
  }
  const { indices } = piece.positions;
  return { ...piece, positions: { values: positions, indices }, normals: { values: normals, indices } };
}
