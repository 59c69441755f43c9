import type { BufferGeometry } from 'three/webgpu';
import type { Primitives } from '../base/primitives.js';
import type { Attribute } from '../mesh/types.js';
import type { MeshCut } from '../core/cut.js';
import { cornersAt, norm, normalOf } from '../base/vector.js';
import type { Clipper } from '../core/types.js';
import { placeholderFor } from './calls.js';
import {
  type AnyAttribute,
  type Form,
  FORMS,
  isFlat,
  primitivesIn,
  readFloats,
  type Span,
  versionOf,
} from './spans.js';

/** What to make a mesh of. Several spans give positions only: they are a solid, which is capped but not drawn. */
export interface Recipe {
  readonly spans: readonly Span[];
  readonly form: Form;
  readonly reorder: boolean;
}

const namesOf = ({ spans }: Recipe): string[] =>
  spans.length === 1 ? Object.keys(spans[0].geometry.attributes) : ['position'];

/** Equal for recipes whose meshes differ at most in the values of their vertices. */
export function keyOf(recipe: Recipe): string {
  const names = namesOf(recipe);
  let key = `${recipe.form} ${recipe.reorder}`;
  for (const { geometry, start, end } of recipe.spans) {
    const { id, index, attributes } = geometry;
    key += ` ${id} ${start} ${end} ${index?.id} ${index?.version} ${attributes.position?.count}`;
    for (const name of names) key += ` ${name} ${attributes[name]?.itemSize}`;
  }
  return key;
}

function areaOf(triangles: Primitives): number {
  let area = 0;
  for (let at = 0; at < triangles.indices.length; at += 3) area += norm(normalOf(...cornersAt(triangles, at))) / 2;
  return area;
}

/** The clipper's copy of some geometry, which the objects that show it share. */
export class Source {
  readonly mesh: MeshCut['mesh'];
  readonly placeholder: BufferGeometry;
  users = 0;
  /** For each span, the vertices that the mesh has of its geometry. */
  readonly #vertices: Uint32Array[];
  /** By name, each span's attribute and its version, as they were copied. */
  readonly #copied = new Map<string, [AnyAttribute, number][]>();
  #holeArea?: number;

  constructor(
    clipper: Clipper,
    readonly recipe: Recipe,
    readonly key: string,
  ) {
    const { spans, form, reorder } = recipe;
    const lists = spans.map((span) => primitivesIn(span, form));
    const indices = new Uint32Array(lists.reduce((sum, list) => sum + list.indices.length, 0));
    let [first, base] = [0, 0];
    for (const list of lists) {
      for (const index of list.indices) indices[first++] = base + index;
      base += list.vertices.length;
    }
    this.#vertices = lists.map(({ vertices }) => vertices);

    const attributes: Record<string, Attribute> = {};
    for (const name of base ? namesOf(recipe) : []) {
      attributes[name] = this.#read(name);
      this.#remember(name);
    }
    const { position, ...others } = attributes;
    const positions = position?.data ?? new Float32Array();
    const { topology } = FORMS[form];
    this.mesh = clipper.createMesh({ positions, indices, attributes: others, topology, reorder }) as MeshCut['mesh'];
    this.placeholder = placeholderFor(this.mesh.format.fields, this.mesh.format.stride);
  }

  /** Whether its triangles have holes. The first call reads how they all hang together. */
  get open(): boolean {
    return this.mesh.stage.reading.openParts.size > 0;
  }

  /** The area that had to be spanned to make a solid of them. */
  get holeArea(): number {
    return (this.#holeArea ??= areaOf({ ...this.mesh.primitives, indices: this.mesh.stage.reading.patches }));
  }

  /** The attributes that were replaced or flagged with `needsUpdate` since they were copied. */
  get stale(): string[] {
    return [...this.#copied.keys()].filter((name) =>
      this.#copied.get(name)!.some(([copied, version], i) => {
        const attribute = this.recipe.spans[i].geometry.attributes[name];
        return attribute !== copied || versionOf(attribute) !== version;
      }),
    );
  }

  update(names: string[]): void {
    const { position, ...attributes } = Object.fromEntries(names.map((name) => [name, this.#read(name).data]));
    this.mesh.update({ positions: position, attributes });
    for (const name of names) this.#remember(name);
  }

  destroy(): void {
    this.mesh.destroy();
    this.placeholder.dispose();
  }

  #attributes(name: string): AnyAttribute[] {
    return this.recipe.spans.map(({ geometry }) => geometry.attributes[name]);
  }

  #remember(name: string): void {
    this.#copied.set(
      name,
      this.#attributes(name).map((attribute) => [attribute, versionOf(attribute)]),
    );
  }

  #read(name: string): Attribute {
    const attributes = this.#attributes(name);
    const size = name === 'position' ? 3 : attributes[0].itemSize;
    const data = new Float32Array(this.#vertices.reduce((sum, { length }) => sum + length * size, 0));
    let at = 0;
    this.#vertices.forEach((vertices, i) => {
      readFloats(attributes[i], vertices, size, data.subarray(at));
      at += vertices.length * size;
    });
    return { data, size, flat: isFlat(attributes[0]) };
  }
}
