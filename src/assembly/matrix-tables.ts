import { StoredInstance } from '../../wgsl/assembly/write_instances.wgsl?layout';
import { TRANSLATION } from '../base/affine.js';
import { checkBytes } from '../base/check.js';
import { floatsOf } from '../base/primitives.js';
import { type Allocation, Usage, write } from '../gpu/allocation.js';
import { EncoderClock } from '../gpu/encoder-clock.js';
import type { InstanceState } from './instance.js';

/** Matrices are uploaded in blocks of this many instances. */
const BLOCK = 256;

interface Table {
  readonly buffer: GPUBuffer;
  /** The number of the last encoder that used it. */
  lastUse: number;
  /** The last move that it has. */
  version: number;
}

function packInstances(instances: readonly InstanceState[], first: number, end: number): Uint32Array {
  const words = new Uint32Array((end - first) * StoredInstance.words);
  const floats = floatsOf(words);
  for (let i = first, at = 0; i < end; i++, at += StoredInstance.words) {
    const { matrix, index } = instances[i];
    words[at + StoredInstance.index] = index;
    for (let k = 0; k < 3; k++) {
      const translation = matrix[TRANSLATION + k];
      floats[at + StoredInstance.xAxis + k] = matrix[k];
      floats[at + StoredInstance.yAxis + k] = matrix[4 + k];
      floats[at + StoredInstance.zAxis + k] = matrix[8 + k];
      floats[at + StoredInstance.translation + k] = translation;
      floats[at + StoredInstance.translationRest + k] = translation - Math.fround(translation);
    }
  }
  return words;
}

/**
 * An assembly's table of matrices on the GPU. `queue.writeBuffer` runs before a whole submit, so moved matrices go to a table that no
 * waiting encoder uses. An assembly that never moves has one.
 */
export class MatrixTables {
  /** The latest is last. */
  readonly #tables: Table[] = [];
  /** For each block, the last move in it. */
  readonly #moves: Float64Array;
  readonly #clock = new EncoderClock();
  #version = 0;

  constructor(
    readonly allocation: Allocation,
    count: number,
    readonly maxBytes: number,
  ) {
    this.#moves = new Float64Array(Math.ceil(count / BLOCK));
  }

  noteMove(place: number): void {
    this.#moves[Math.floor(place / BLOCK)] = ++this.#version;
  }

  /** A buffer that has `instances` as `StoredInstance` structs when `encoder` runs. */
  bufferFor(encoder: GPUCommandEncoder, instances: readonly InstanceState[]): GPUBuffer {
    const number = this.#clock.numberOf(encoder);
    if (this.#tables.at(-1)?.version !== this.#version) this.#advance(instances);
    const table = this.#tables.at(-1)!;
    table.lastUse = number;
    return table.buffer;
  }

  #advance(instances: readonly InstanceState[]): void {
    const { allocation } = this;
    const isOldestFree = this.#tables.length > 0 && this.#clock.isPast(this.#tables[0].lastUse);
    const table = isOldestFree ? this.#tables.shift()! : this.#create(instances.length);
    this.#moves.forEach((move, block) => {
      if (move <= table.version) return;
      const first = block * BLOCK;
      const words = packInstances(instances, first, Math.min(first + BLOCK, instances.length));
      write(allocation.device, table.buffer, words, first * StoredInstance.words * 4);
    });
    table.version = this.#version;
    this.#tables.push(table);
  }

  #create(count: number): Table {
    const words = Math.max(count, 1) * StoredInstance.words;
    checkBytes(
      "encode: the assembly's table of matrices",
      (this.#tables.length + 1) * words * 4,
      this.maxBytes,
      'maxBytes',
    );
    return { buffer: this.allocation.create('instances', Usage.STORAGE, words), lastUse: 0, version: -1 };
  }
}
