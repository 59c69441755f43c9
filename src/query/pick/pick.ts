import { floatsOf } from '../../base/primitives.js';
import { pointAt, unit } from '../../base/vector.js';
import type { SectionStage } from '../../caps/stage.js';
import type { Cutter } from '../../clip/cutter.js';
import { contourSlices } from '../../readback/contour.js';
import { type Selector, withSnapshot } from '../../readback/snapshot.js';
import type { Hit } from '../types.js';
import { nearestCap } from './caps.js';
import { nearestFace, type Target } from './surface.js';

/** `direction` is not zero. With a `stage`, caps are hit too. */
export function pick(
  cutter: Cutter,
  origin: ArrayLike<number>,
  direction: ArrayLike<number>,
  stage?: SectionStage,
): Promise<Hit | null> {
  // Scaled first, so that a very long or short direction survives squaring.
  const longest = Math.max(...Array.from(direction, Math.abs));
  const ray = { origin: pointAt(origin, 0), direction: unit(Array.from(direction, (value) => value / longest)) };
  const { mesh } = cutter.setup;
  const { vertices, stride, arity } = mesh.primitives;
  // The vertices of a mesh that has moved are read back, as only the GPU has those of the encode.
  const hasMoved = mesh.version > 0;
  const select: Selector = (output, sizes) => [
    ...contourSlices(output, sizes),
    ...(hasMoved ? output.batches : []).map(({ sourceVertices, chunk }) => ({
      buffer: sourceVertices,
      words: chunk.vertexCount * stride,
    })),
  ];

  return withSnapshot(cutter, 'pick', select, (snapshot) => {
    if (arity !== 3) return null;
    const { encoded, wordsOf } = snapshot;
    const trianglesOf: Target['trianglesOf'] = (chunk) => {
      if (!hasMoved) return { vertices, stride, indices: chunk.plan.indices };
      const { batch } = encoded.drawn.find((plan) => plan.chunk === chunk)!;
      return {
        vertices: floatsOf(wordsOf(batch.sourceVertices)),
        stride,
        indices: (chunk.plan.own ?? chunk.plan).indices,
      };
    };
    const cap = stage && nearestCap(ray, snapshot, stage);
    return (
      nearestFace(ray, encoded, { mesh, trianglesOf, flags: stage?.reading.flags }, cap?.limit) ?? cap?.hit ?? null
    );
  });
}
