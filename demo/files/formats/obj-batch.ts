import type { Topology } from 'webgpu-clip';
import type { ObjVertices } from './obj-vertices.js';

/** Statements of one part and one topology, as an OBJ file of their own: the loader cannot mix topologies. */
export class Batch {
  /** For each statement: how many corners it has, and its material or `NONE`. */
  readonly sizes: number[] = [];
  readonly materials: number[] = [];
  readonly hasNormals: boolean;
  private readonly lines: string[] = [];
  /** From the file's numbers to the batch's. */
  private readonly numbers = { vertices: new Map<number, number>(), normals: new Map<number, number>() };

  constructor(
    readonly part: string,
    readonly topology: Topology,
    private readonly file: ObjVertices,
  ) {
    this.hasNormals = topology === 'triangle-list' && file.normals.length > 0;
  }

  /** Lines go in as points, because the loader gives a line no colours. */
  add(corners: Corner[], material: number): void {
    let statement = this.topology === 'triangle-list' ? 'f' : 'p';
    for (const { vertex, normal } of corners) {
      statement += ` ${this.include('vertices', vertex)}`;
      if (this.hasNormals) statement += `//${this.include('normals', normal)}`;
    }
    this.lines.push(statement);
    this.sizes.push(corners.length);
    this.materials.push(material);
  }

  text(): string {
    return this.lines.join('\n');
  }

  /** Copies a vertex or a normal from the file if it is new here, and gives its number. A normal may be missing. */
  private include(kind: 'vertices' | 'normals', index: number): number {
    const numbers = this.numbers[kind];
    const known = numbers.get(index);
    if (known) return known;
    this.lines.push(this.file[kind][index] ?? 'vn NaN NaN NaN');
    return numbers.set(index, numbers.size + 1).size;
  }
}

/** Counted from 0. The normal may be `NONE`. */
export interface Corner {
  vertex: number;
  normal: number;
}
