import { ensure, List } from '../../arrays.js';
import { formatCount } from '../../limits.js';
import { NONE, type Piece } from '../../source.js';
import type { Attributes } from './archive.js';
import type { Group, Properties } from './properties.js';

/** For each corner: its vertex, and its entry in a group of properties. */
type Corners = Record<'vertices' | 'entries', List<Uint32Array>>;

/** The mesh of an object, as its triangles are read. */
export class Triangles {
  private readonly byGroup = new Map<Group | undefined, Corners>();
  private shape?: Piece[];

  /** @param object The attributes of the object, which has the default properties. */
  constructor(
    private readonly positions: List<Float64Array>,
    private readonly object: Attributes,
    private readonly properties: Properties,
  ) {}

  add({ v1, v2, v3, pid = this.object.pid, p1, p2, p3 }: Attributes): void {
    const group = this.properties.get(p1 === undefined ? (this.object.pid ?? pid) : pid);
    const { vertices, entries } = ensure(this.byGroup, group, () => ({
      vertices: new List(Uint32Array),
      entries: new List(Uint32Array),
    }));
    const count = this.positions.length / 3;
    for (const word of [v1, v2, v3]) {
      const index = Number(word || NaN);
      if (!(index === index >>> 0 && index < count))
        throw new Error(`the index ${word} is out of range: there are ${formatCount(count)} vertices`);
      vertices.push(index);
    }
    const first = p1 ?? this.object.pindex ?? NONE;
    if (group) for (const word of [first, p2 ?? first, p3 ?? first]) entries.push(Number(word));
  }

  /** A piece for each group of properties. It is the same array at every call. */
  toShape(): Piece[] {
    return (this.shape ??= Array.from(this.byGroup, ([group, { vertices, entries }]): Piece => {
      const channel = group && { values: group.values.view(), indices: entries.view() };
      return {
        topology: 'triangle-list',
        positions: { values: this.positions.view(), indices: vertices.view() },
        ...(group?.texture ? { texture: group.texture, uvs: channel } : { colors: channel }),
      };
    }));
  }
}
