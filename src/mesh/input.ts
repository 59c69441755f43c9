// Checks the arguments of `createMesh`, and puts them in the form that the passes read.
import { cached } from '../base/cached.js';
import { checkChoice, isArrayOf } from '../base/check.js';
import { spellAttribute, spellMesh, spellPart, spellSource } from './options.js';
import type { MeshInput, MeshPart, Part, Topology } from './types.js';
import { type Column, columnOf, positionColumnOf, rangeOfArray, type WordType } from './vertex-array.js';

const TOPOLOGIES: Topology[] = ['point-list', 'line-list', 'triangle-list'];
/** WebGPU's default 16 vertex attributes, less the position. */
const MAX_ATTRIBUTES = 15;
/** The parts' boxes must fit one storage binding. */
const MAX_PARTS = 2 ** 22;

/** The position or an attribute within an interleaved vertex. Offsets and sizes count 32-bit words. */
export interface Field {
  readonly name: string;
  readonly offset: number;
  readonly size: number;
  readonly flat: boolean;
  readonly type: WordType;
  /** Whether it was given as normalized integers, so that those of an update are taken to be too. */
  readonly normalized: boolean;
}

export interface MeshFormat {
  readonly topology: Topology;
  readonly arity: number;
  readonly vertexCount: number;
  readonly primitiveCount: number;
  readonly stride: number;
  /** The position, then the attributes. */
  readonly fields: readonly Field[];
}

/** A part's number and its range of primitives. */
export interface Run extends Part {
  readonly part: number;
  /** The first of the parts that bound one solid with this one. */
  readonly body: number;
}

function fieldOf(name: string, offset: number, { size, type, one }: Column, flat?: boolean): Field {
  return { name, offset, size, type, flat: !!flat || type !== 'float32', normalized: !!one };
}

/** Checks all that can be checked without reading the arrays. There is a column for each field. */
export function formatOf(options: MeshInput): [MeshFormat, Column[]] {
  const { positions, indices, attributes = {}, topology = 'triangle-list', positionSize = 3 } = options ?? {};
  spellMesh('createMesh', options);
  spellSource('createMesh: positions', positions);
  const columns = [positionColumnOf('createMesh: positions', rangeOfArray(positions), positionSize)];
  checkChoice('createMesh: topology', topology, TOPOLOGIES);
  const vertexCount = columns[0].count;
  if (indices && !isArrayOf(indices, 'Uint32Array') && !isArrayOf(indices, 'Uint16Array')) {
    throw new TypeError('createMesh: indices must be a Uint16Array or a Uint32Array');
  }
  const arity = TOPOLOGIES.indexOf(topology) + 1;
  const indexCount = indices?.length ?? vertexCount;
  if (indexCount % arity) {
    const given = indices ? `indices has length ${indexCount}` : `positions has ${indexCount} vertices`;
    throw new RangeError(`createMesh: ${given}, but a ${topology} needs a multiple of ${arity}`);
  }

  const fields: Field[] = [fieldOf('positions', 0, columns[0])];
  let stride: number = positionSize;
  for (const [name, attribute] of Object.entries(attributes)) {
    spellAttribute(`createMesh: attributes.${name}`, attribute);
    checkChoice(`createMesh: attributes.${name}.size`, attribute?.size, [1, 2, 3, 4]);
    const column = columnOf(`createMesh: attributes.${name}.data`, attribute, attribute.size, vertexCount);
    if (column.type !== 'float32' && attribute.flat === false) {
      throw new TypeError(`createMesh: attributes.${name}.flat is false, but integers are flat unless normalized`);
    }
    columns.push(column);
    fields.push(fieldOf(name, stride, column, attribute.flat));
    stride += attribute.size;
  }
  if (fields.length > (options.maxAttributes ?? MAX_ATTRIBUTES) + 1) {
    throw new RangeError(`createMesh: attributes has ${fields.length - 1} entries, but the limit is ${MAX_ATTRIBUTES}`);
  }
  return [{ topology, arity, vertexCount, primitiveCount: indexCount / arity, stride, fields }, columns];
}

/** For each part, the first of those that bound one solid with it. */
export function bodiesOf(parts: readonly MeshPart[]): Uint32Array {
  const firsts = new Map<number, number>();
  return Uint32Array.from(parts, (own, part) =>
    own?.solid === undefined ? part : cached(firsts, own.solid, () => part),
  );
}

/** The parts that are not empty, in the order in which they lie. */
export function runsOf(parts: readonly MeshPart[], { arity, primitiveCount }: MeshFormat): Run[] {
  const indexCount = primitiveCount * arity;
  if (!Array.isArray(parts) || parts.length > MAX_PARTS) {
    throw new TypeError(`createMesh: parts must be an array of at most ${MAX_PARTS} ranges`);
  }
  const bodies = bodiesOf(parts);
  const runs = Array.from(parts, (range: MeshPart | undefined, part) => {
    spellPart('createMesh: a part', range);
    const { first = NaN, count = NaN, solid } = range ?? {};
    if (!(first >= 0 && count >= 0 && first % arity === 0 && count % arity === 0 && first + count <= indexCount)) {
      throw new RangeError(
        `createMesh: parts[${part}] (first ${first}, count ${count}) is not a range of whole primitives in ${indexCount} indices`,
      );
    }
    if (solid !== undefined && !Number.isFinite(solid)) {
      throw new TypeError(`createMesh: parts[${part}].solid is ${String(solid)}, not a finite number`);
    }
    return { part, body: bodies[part], first: first / arity, count: count / arity };
  })
    .filter(({ count }) => count)
    .sort((a, b) => a.first - b.first);

  let end = 0;
  for (const { part, first, count } of [...runs, { part: -1, first: primitiveCount, count: 0 }]) {
    if (first < end) throw new RangeError(`createMesh: parts[${part}] overlaps another part at index ${first * arity}`);
    if (first > end) throw new RangeError(`createMesh: parts leaves index ${end * arity} in no part`);
    end += count;
  }
  return runs;
}
