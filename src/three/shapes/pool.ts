import type { ClipperMesh } from '../../core/mesh.js';
import type { Clipper } from '../../core/types.js';
import { ARRAYS, type Field } from '../renderer/stand-ins.js';
import type { Values } from './attributes.js';
import type { Poser } from './poser.js';
import { FORMS } from './ranges.js';
import { joinIndices, type Shape } from './shape.js';

function concatenate({ type }: Field, arrays: Values[]): Values {
  if (arrays.length === 1) return arrays[0];
  const all = new ARRAYS[type](arrays.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const array of arrays) {
    all.set(array, at);
    at += array.length;
  }
  return all;
}

/** A mesh of the clipper, with a part for each of some shapes of one layout. They can then be cut all at once. */
export class Pool {
  readonly mesh: ClipperMesh;
  /** The shapes that are still in use, with their parts. */
  readonly parts = new Map<Shape, number>();
  /** Its indices, and those of them that are still in use. */
  readonly size: number;
  usedSize: number;

  /** `values` has for each shape the values of each field. Only a pool of one shape has a `poser`. */
  constructor(
    clipper: Clipper,
    values: ReadonlyMap<Shape, Values[]>,
    readonly poser?: Poser,
  ) {
    const shapes = [...values.keys()];
    const [{ layout, recipe }] = shapes;
    const { position, ...attributes } = Object.fromEntries(
      layout.fields.map((field, i) => {
        const data = concatenate(
          field,
          shapes.map((shape) => values.get(shape)![i]),
        );
        return [field.name, { data, size: field.size }];
      }),
    );
    let size = 0;
    const parts = shapes.map((shape, part) => {
      this.parts.set(shape, part);
      size += shape.indices.length;
      return { first: size - shape.indices.length, count: shape.indices.length };
    });
    this.size = this.usedSize = size;
    this.mesh = clipper.createMesh({
      positions: position.data as Float32Array,
      indices: joinIndices(shapes),
      attributes,
      parts,
      topology: FORMS[recipe.form === 'solid' ? 'triangles' : recipe.form].topology,
      reorder: recipe.reorder,
    }) as ClipperMesh;
    // The clipper reads a mesh as a solid only while it knows where the vertices are.
    if (poser && this.mesh.topology === 'triangle-list') this.prepareCaps();
  }

  /** Reads how the triangles hang together, which the first cut with caps would otherwise do. */
  prepareCaps(): ClipperMesh['stage']['reading'] {
    return this.mesh.stage.reading;
  }

  /** Only for a pool of one shape. */
  update(shape: Shape, fields: readonly Field[]): void {
    const { position, ...attributes } = Object.fromEntries(fields.map((field) => [field.name, shape.read(field)]));
    this.mesh.update({ positions: position as Float32Array, attributes });
  }

  destroy(): void {
    this.mesh.destroy();
    this.poser?.allocation.destroy();
  }
}
