import { Box3, Matrix4, Vector3 } from 'three';
import { groupBy } from '../arrays.js';
import type { Unit } from '../model.js';
import type { Body, Piece } from '../source.js';
import { boundsOf, checkFinite, chooseOrigin, warnIfWide } from './origin.js';

/** A space that shapes are stored in, and the places where the model shows it. Only shapes of one frame can meet. */
export interface Frame {
  shapes: FramedShape[];
  /** Subtracted from the positions, to keep them small. */
  offset: Vector3;
  /** For each copy, from the frame to model coordinates. */
  matrices: number[][];
}

export interface FramedShape {
  /** None is empty. */
  pieces: Piece[];
  /** To be applied to the pieces before the offset. */
  matrix?: Matrix4;
  /** Whose shape it is in each copy of the frame. */
  bodies: Body[];
}

interface Use {
  body: Body;
  shape: Piece[];
  matrix: Matrix4 | undefined;
}

const IDENTITY = new Matrix4();

/**
 * Chooses the model's origin, and sorts the shapes into frames. Those that are placed once go into the model's own.
 * Repeated ones stay in theirs, which they share if they are always placed alike.
 */
export function framesOf(
  bodies: Body[],
  unit: Unit | undefined,
  warn: (message: string) => void,
): { origin: Vector3; frames: Frame[] } {
  const uses = bodies.flatMap((body) => body.placements.map(({ shape, matrix }): Use => ({ body, shape, matrix })));
  // A matrix that flattens its shape has no inverse, and so cannot place an instance.
  const byShape = groupBy(uses, (use) => (use.matrix?.determinant() === 0 ? use : use.shape))
    .map((uses) => ({ uses, pieces: uses[0].shape.filter(({ positions }) => positions.indices.length > 0) }))
    .filter(({ pieces }) => pieces.length > 0);

  const bounds = new Box3();
  const single = byShape
    .filter(({ uses }) => uses.length === 1)
    .map(({ uses: [{ body, matrix }], pieces }): FramedShape => {
      bounds.union(boundsOf(pieces, matrix));
      return { pieces, matrix, bodies: [body] };
    });
  const repeated = groupBy(
    byShape.filter(({ uses }) => uses.length > 1),
    ({ uses }) => uses.map(({ matrix = IDENTITY }) => matrix.elements.join()).join(),
  ).map((alike) => {
    const own = boundsOf(alike.flatMap(({ pieces }) => pieces));
    const matrices = alike[0].uses.map(({ matrix = IDENTITY }) => matrix);
    for (const matrix of matrices) bounds.union(checkFinite(own.clone().applyMatrix4(matrix)));
    const shapes = alike.map(({ uses, pieces }) => ({ pieces, bodies: uses.map(({ body }) => body) }));
    return { shapes, offset: chooseOrigin(own), matrices };
  });

  const origin = chooseOrigin(bounds);
  warnIfWide(bounds, origin, unit, warn);
  const toModel = new Matrix4().makeTranslation(origin.clone().negate());
  const frames = repeated.map(({ shapes, offset, matrices }): Frame => {
    const fromFrame = new Matrix4().makeTranslation(offset);
    return {
      shapes,
      offset,
      matrices: matrices.map((to) => toModel.clone().multiply(to).multiply(fromFrame).elements),
    };
  });
  return { origin, frames: [{ shapes: single, offset: origin, matrices: [IDENTITY.toArray()] }, ...frames] };
}
