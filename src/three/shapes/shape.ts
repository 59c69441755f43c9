import { Box3, type Mesh, type SkinnedMesh } from 'three/webgpu';
import { ARRAYS, type Field, floats, Layout } from '../renderer/stand-ins.js';
import { fieldOf, readRows, type Values, versionOf } from './attributes.js';
import { BadGeometry, type Form, type IndexRange, primitivesIn } from './ranges.js';
import { Watch } from './watch.js';

/** What to make a shape of. */
export interface Recipe {
  readonly ranges: readonly IndexRange[];
  /** A `'solid'` is triangles that are capped but not drawn, so it has positions only. The others have one range. */
  readonly form: Form | 'solid';
  /** Sorting primitives by place makes clipping fast, but would show wherever the order of drawing does. */
  readonly reorder: boolean;
}

/** Posing uses these up. */
const SKIN = ['skinIndex', 'skinWeight'];

/** The attributes of a range's vertices that are drawn, the position first. */
export function fieldsOf({ geometry }: IndexRange): Field[] {
  const others = Object.entries(geometry.attributes).filter(
    ([name, attribute]) => name !== 'position' && !SKIN.includes(name) && !isInstanced(attribute),
  );
  return [floats('position', 3), ...others.map((entry) => fieldOf(...entry))];
}

export const isInstanced = (attribute: object): boolean =>
  'isInstancedBufferAttribute' in attribute ||
  ('data' in attribute && 'meshPerAttribute' in (attribute.data as object));

const layoutOf = ({ ranges, form }: Recipe): Layout =>
  new Layout(form === 'solid' ? [floats('position', 3)] : fieldsOf(ranges[0]));

/** Equal for recipes whose shapes differ at most in the values of their vertices. */
export function keyOf(recipe: Recipe): string {
  const ranges = recipe.ranges.map(({ geometry: { id, index, attributes }, start, end, posedBy }) =>
    [id, start, end, index?.id, index?.version, attributes.position?.count, posedBy?.id].join(),
  );
  return [recipe.form, recipe.reorder, new Layout(fieldsOf(recipe.ranges[0])).key, ...ranges].join(' ');
}

function watchRig(watch: Watch, mesh: Mesh): void {
  const { attributes, morphAttributes, morphTargetsRelative } = mesh.geometry;
  watch.see(morphTargetsRelative).see((mesh as SkinnedMesh).skeleton?.bones.length);
  for (const attribute of [...SKIN.map((name) => attributes[name]), ...Object.values(morphAttributes).flat()]) {
    watch.see(attribute).see(attribute && versionOf(attribute));
  }
}

/** Primitives in their own space, which all objects that show them share. */
export class Shape {
  readonly layout: Layout;
  readonly indices: Uint32Array;
  /** For each range, which of its geometry's vertices the shape has, and how many indices. */
  readonly sources: { readonly range: IndexRange; readonly vertices: Uint32Array; readonly indexCount: number }[];
  readonly vertexCount: number;
  /** Of the vertices as last read, or as last posed. */
  readonly box = new Box3();
  /** Why it cannot be cut as it is now. */
  failure?: Error;
  readonly #watches: Watch[];

  constructor(readonly recipe: Recipe) {
    const form = recipe.form === 'solid' ? 'triangles' : recipe.form;
    const lists = recipe.ranges.map((range) => ({ range, ...primitivesIn(range, form) }));
    this.layout = layoutOf(recipe);
    this.indices = joinIndices(lists.map(({ indices, vertices }) => ({ indices, vertexCount: vertices.length })));
    this.sources = lists.map(({ range, vertices, indices }) => ({ range, vertices, indexCount: indices.length }));
    this.vertexCount = lists.reduce((sum, { vertices }) => sum + vertices.length, 0);
    this.#watches = this.layout.fields.map(() => new Watch());
    this.takeChanges();
  }

  get isPosed(): boolean {
    return this.recipe.ranges.some(({ posedBy }) => posedBy);
  }

  /** The fields whose attributes were replaced or flagged with `needsUpdate` since the last call. */
  takeChanges(): Field[] {
    if (!this.vertexCount) return [];
    return this.layout.fields.filter(({ name }, i) => {
      const watch = this.#watches[i];
      for (const { geometry, posedBy } of this.recipe.ranges) {
        const attribute = geometry.attributes[name];
        watch.see(attribute).see(attribute && versionOf(attribute));
        if (posedBy && name === 'position') watchRig(watch, posedBy);
      }
      return watch.hasChanged();
    });
  }

  /** Reading the positions also checks them and fits the box. */
  read({ name, size, type }: Field): Values {
    const values = new ARRAYS[type](this.vertexCount * size);
    let at = 0;
    for (const { range, vertices } of this.sources) {
      readRows(range.geometry.attributes[name], vertices, size, values.subarray(at));
      at += vertices.length * size;
    }
    if (name === 'position') {
      const bad = values.find((value) => !Number.isFinite(value));
      if (bad !== undefined) throw new BadGeometry(`a coordinate of its positions is ${bad}`);
      this.box.setFromArray(values);
    }
    return values;
  }
}

/** One list of indices for several, whose vertices follow each other. */
export function joinIndices(lists: readonly Pick<Shape, 'indices' | 'vertexCount'>[]): Uint32Array {
  if (lists.length === 1) return lists[0].indices;
  const joined = new Uint32Array(lists.reduce((sum, { indices }) => sum + indices.length, 0));
  let [at, firstVertex] = [0, 0];
  for (const { indices, vertexCount } of lists) {
    for (let i = 0; i < indices.length; i++) joined[at++] = firstVertex + indices[i];
    firstVertex += vertexCount;
  }
  return joined;
}
