// The contour that the GPU recorded, sorted so that everything made of it is the same on every run.
import { Contour, Segment } from '../../wgsl/lib/contour.wgsl?layout';
import { floatsOf } from '../base/primitives.js';
import { advance, pointAt, subtract, type Vector } from '../base/vector.js';
import { SEGMENTS_OF_FACE } from '../plan/sizes.js';
import { unitPlanesOf } from '../planes/view.js';
import { type ContourData, type PlaneContour, distanceTo, type ContourSegment } from '../section/contour.js';
import { FLIPPED, REDUNDANT, SHEET } from '../solid/flags.js';
import type { SolidReading } from '../solid/reading.js';
import { weld } from '../solid/weld.js';
import { noiseAcross, noiseByAxis } from './noise.js';
import type { PlacedSegments } from './placed.js';
import type { Selector } from './snapshot.js';

export const contourSlices: Selector = ({ contourPasses }, sizes) => {
  const segments = [...sizes.values()].reduce((sum, own) => sum + own.segments, 0);
  const words = Contour.segments + segments * SEGMENTS_OF_FACE * Segment.words;
  return contourPasses ? [{ buffer: contourPasses.resources.contour, words }] : [];
};

/** Trims in doubles. The GPU's trimmed ends will not do when the view volume has cut them too. */
function trim(ends: Vector[], planes: number[][], noiseOf: ReturnType<typeof noiseAcross>): Vector[] {
  let [from, to] = [0, 1];
  for (const plane of planes) {
    const [a, b] = ends.map((end) => {
      const distance = distanceTo(plane, end);
      return Math.abs(distance) <= noiseOf(plane, end) ? 0 : distance;
    });
    if (a < 0 && b < 0) return [];
    if (a < 0) from = Math.max(from, a / (a - b));
    if (b < 0) to = Math.min(to, a / (a - b));
  }
  const at = (t: number): Vector => (t === 1 ? ends[1] : advance(ends[0], subtract(ends[1], ends[0]), t));
  return from < to ? [at(from), at(to)] : [];
}

export function readContour({ view, segments: given }: PlacedSegments, { flags, isSliver }: SolidReading): ContourData {
  const planes = unitPlanesOf(view).slice(view.viewPlaneCount);
  const count = given.length / Segment.words;
  const differ = (a: number, b: number, field: number): number => given[a + field] - given[b + field];
  // A face that lies in a plane has a segment for each edge.
  const differByPlace = (a: number, b: number): number =>
    differ(a, b, Segment.start) || differ(a, b, Segment.start + 1) || differ(a, b, Segment.start + 2);
  const order = Array.from({ length: count }, (_, i) => i * Segment.words)
    .filter((at) => !(flags[given[at + Segment.primitive]] & REDUNDANT))
    .sort(
      (a, b) =>
        differ(a, b, Segment.body) ||
        differ(a, b, Segment.plane) ||
        differ(a, b, Segment.primitive) ||
        differByPlace(a, b),
    );

  // Four points a segment, each followed by a word.
  const words = new Uint32Array(order.length * Segment.words);
  const noiseOf = noiseAcross(view);
  const floats = floatsOf(words);
  order.forEach((from, i) => {
    const at = i * Segment.words;
    words.set(given.subarray(from, from + Segment.words), at);
    if (!view.viewPlaneCount) return;
    const others = planes.filter((_, plane) => plane !== words[at + Segment.plane]);
    const ends = [pointAt(floats, at + Segment.start), pointAt(floats, at + Segment.end)];
    const [start = ends[0], end = ends[0]] = trim(ends, others, noiseOf);
    floats.set(start, at + Segment.trimmedStart);
    floats.set(end, at + Segment.trimmedEnd);
  });

  const points: Vector[] = [];
  const numbers = weld(floats, 4);
  numbers.forEach((first, i) => (numbers[i] = first < i ? numbers[first] : points.push(pointAt(floats, i * 4)) - 1));

  const kindOf = (primitive: number): ContourSegment['kind'] => {
    if (primitive >= flags.length) return isSliver[primitive - flags.length] ? 'sliver' : 'patch';
    return flags[primitive] & SHEET ? 'sheet' : 'solid';
  };
  const contours: PlaneContour[] = [];
  for (let at = 0; at < words.length; at += Segment.words) {
    const [part, plane, primitive] = [
      words[at + Segment.body],
      words[at + Segment.plane],
      words[at + Segment.primitive],
    ];
    if (contours.at(-1)?.part !== part || contours.at(-1)?.plane !== plane)
      contours.push({ part, plane, segments: [] });
    const pair = (start: number, end: number): [number, number] => {
      const [a, b] = [numbers[(at + start) / 4], numbers[(at + end) / 4]];
      return flags[primitive] & FLIPPED ? [b, a] : [a, b];
    };
    contours.at(-1)!.segments.push({
      whole: pair(Segment.start, Segment.end),
      trimmed: pair(Segment.trimmedStart, Segment.trimmedEnd),
      kind: kindOf(primitive),
    });
  }
  return { points, contours, planes, noiseAt: noiseByAxis(view) };
}
