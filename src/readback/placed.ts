// A mesh, and each crossed instance of an assembly, is cut in the mesh's own space. Queries work there too, and then
// bring their answers into the space of the cut.
import { Contour, Segment } from '../../wgsl/lib/contour.wgsl?layout';
import { IDENTITY } from '../base/matrix.js';
import type { View } from '../planes/view.js';
import type { Snapshot } from './snapshot.js';

/** A mesh, or one instance of an assembly. */
export interface Placed {
  readonly view: View;
  /** From the mesh's space into the cut's. */
  readonly matrix: readonly number[];
  readonly instance?: number;
}

export interface PlacedSegments extends Placed {
  /** `Segment` structs. Each has the first part of its solid as `body`, and counts `plane` among those of `view`. */
  readonly segments: Uint32Array;
}

function recordedSegments({ encoded, wordsOf }: Snapshot): Uint32Array {
  const words = wordsOf(encoded.output.contourPasses!.resources.contour);
  const end = Contour.segments + words[Contour.count] * Segment.words;
  if (end > words.length) throw new Error('the contour outgrew its buffer: a fault in webgpu-clip');
  return words.subarray(Contour.segments, end);
}

/** The contour of a mesh, or that of each crossed instance in their order. */
export function placedSegments(snapshot: Snapshot): PlacedSegments[] {
  const { view, selection } = snapshot.encoded;
  const all = recordedSegments(snapshot);
  if (!selection) return [{ view, matrix: IDENTITY, segments: all }];

  const starts = selection.crossed.map((): number[] => []);
  for (let at = 0; at < all.length; at += Segment.words) starts[all[at + Segment.body]].push(at);
  return selection.crossed.map(({ view: own, matrix, instance, part, body }) => {
    const segments = new Uint32Array(starts[body].length * Segment.words);
    starts[body].forEach((from, i) => {
      const at = i * Segment.words;
      segments.set(all.subarray(from, from + Segment.words), at);
      segments[at + Segment.body] = part;
      segments[at + Segment.plane] = own.planeIds.indexOf(view.planeIds[all[from + Segment.plane]]);
    });
    return { view: own, matrix, instance, segments };
  });
}
