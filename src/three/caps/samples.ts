// A cap has no texture coordinates or vertex colours of its own, so it gets those that are typical of its solid.
import { Triangle } from 'three/webgpu';
import { cached } from '../../base/cached.js';
import type { Field } from '../renderer/stand-ins.js';
import { readRows, versionOf, viewAs } from '../shapes/attributes.js';
import type { Shape } from '../shapes/shape.js';

export const SAMPLE_COUNT = 16;
/** The steps of the R2 sequence, which spreads points evenly over a square. */
const SPREAD = [0.7548776662, 0.569840291];

/** Points on a surface: for each, the three vertices of its triangle in the geometry, and their weights. */
interface Samples {
  readonly vertices: Uint32Array;
  readonly weights: number[];
  /** By attribute, for as long as it has this version. */
  readonly values: WeakMap<object, { version: number; values: Float32Array }>;
}

const samplesOfShapes = new WeakMap<Shape, Samples>();

/** Spreads points evenly by area over a shape's first range, whose material the cap takes. */
function sample({ sources: [{ range, vertices, indexCount }], indices }: Shape): Samples {
  const triangle = new Triangle();
  const cornersAt = (at: number): [number, number, number] => [
    vertices[indices[at]],
    vertices[indices[at + 1]],
    vertices[indices[at + 2]],
  ];
  const areaAt = (at: number): number =>
    triangle.setFromAttributeAndIndices(range.geometry.attributes.position, ...cornersAt(at)).getArea();
  let total = 0;
  for (let at = 0; at < indexCount; at += 3) total += areaAt(at);

  const samples: Samples = { vertices: new Uint32Array(3 * SAMPLE_COUNT), weights: [], values: new WeakMap() };
  for (let i = 0, at = 0, area = areaAt(0); i < SAMPLE_COUNT; i++) {
    while (area < (total * (i + 0.5)) / SAMPLE_COUNT && at + 3 < indexCount) area += areaAt((at += 3));
    samples.vertices.set(cornersAt(at), 3 * i);
    const [u, v] = SPREAD.map((step) => (0.5 + step * i) % 1);
    samples.weights.push(...(u + v < 1 ? [1 - u - v, u, v] : [u + v - 1, 1 - u, 1 - v]));
  }
  return samples;
}

/** A field's values at each of the points. Integers are those of a corner, and keep their bits. */
export function samplesOf(shape: Shape, { name, size, type }: Field): Float32Array {
  const { vertices, weights, values: known } = cached(samplesOfShapes, shape, () => sample(shape));
  const attribute = shape.sources[0].range.geometry.attributes[name];
  const version = versionOf(attribute);
  if (known.get(attribute)?.version === version) return known.get(attribute)!.values;

  const values = new Float32Array(SAMPLE_COUNT * size);
  if (type === 'float32') {
    const corners = new Float32Array(vertices.length * size);
    readRows(attribute, vertices, size, corners);
    weights.forEach((weight, corner) => {
      for (let k = 0; k < size; k++) values[Math.floor(corner / 3) * size + k] += weight * corners[corner * size + k];
    });
  } else {
    readRows(
      attribute,
      vertices.filter((_, corner) => corner % 3 === 0),
      size,
      viewAs(type, values),
    );
  }
  known.set(attribute, { version, values });
  return values;
}

/** The mean of colours. Of anything else a mean may lie nowhere on the surface, so it is the value at one point. */
export function typicalOf(shape: Shape, field: Field): Float32Array {
  const values = samplesOf(shape, field);
  const { name, size } = field;
  if (name !== 'color') return values.subarray((SAMPLE_COUNT / 2) * size, (SAMPLE_COUNT / 2 + 1) * size);
  const mean = new Float32Array(size);
  values.forEach((value, i) => (mean[i % size] += value / SAMPLE_COUNT));
  return mean;
}
