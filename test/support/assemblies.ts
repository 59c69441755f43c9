// Assemblies, and their oracle: the same instances baked into one mesh.
import { mat4 } from 'gl-matrix';
import { box, identity, insideOut, join, randomDirection, torus, transformed } from './shapes.ts';

/** Closed shapes of one cluster and of several. */
export const SHAPES = [box([-0.5, -0.5, -0.5], [0.5, 0.5, 0.5]), torus(6, 12), torus(16, 24)];

/** Turned, scaled unevenly, sheared, and mirrored half of the time. */
export function randomMatrix(random, spread = 2, size = 0.4) {
  const matrix = mat4.fromTranslation(
    identity(),
    [0, 1, 2].map(() => random(-spread, spread)),
  );
  mat4.rotate(matrix, matrix, random(0, 7), randomDirection(random));
  mat4.scale(
    matrix,
    matrix,
    [random() < 0.5 ? -1 : 1, 1, 1].map((sign) => sign * size * random(0.5, 1.5)),
  );
  return mat4.multiply(matrix, matrix, Object.assign(identity(), { 4: random(-0.3, 0.3) }));
}

export const randomInstances = (random, count, shapes = SHAPES) =>
  Array.from({ length: count }, () => ({ part: Math.floor(random(0, shapes.length)), matrix: randomMatrix(random) }));

/** A part for each instance. Mirrored ones are wound the other way, so that they still face out. */
export const baked = (shapes, instances) =>
  join(
    instances.map(({ part, matrix = identity(), visible = true }) => {
      const placed = transformed(shapes[part], matrix);
      if (!visible) return { positions: new Float32Array(), indices: new Uint32Array() };
      return mat4.determinant(matrix) < 0 ? insideOut(placed) : placed;
    }),
    { parts: true },
  );

export const assemble = (clipper, shapes, instances, meshOptions = {}) =>
  clipper.createAssembly(clipper.createMesh({ ...join(shapes, { parts: true }), ...meshOptions }), instances);

/** One part of what was read. */
export const partOf = ({ positions, indices, parts }, i) => ({
  positions,
  indices: indices.subarray(parts[i].first, parts[i].first + parts[i].count),
});
