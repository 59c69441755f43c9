import { IFCBUILDINGSTOREY, IFCRELAGGREGATES, IFCRELCONTAINEDINSPATIALSTRUCTURE, IFCRELNESTS } from 'web-ifc';
import type { Storey } from '../../model.js';
import type { Body } from '../../source.js';
import type { Entity, IfcFile } from './file.js';

/** The places of attributes. */
const [NAME, PLACEMENT, LONG_NAME, ELEVATION] = [2, 5, 7, 9];

/** Each relation with the places of its parent and of its children. Being a part of something goes before the rest. */
const RELATIONS = [
  [IFCRELCONTAINEDINSPATIALSTRUCTURE, 5, 4],
  [IFCRELNESTS, 4, 5],
  [IFCRELAGGREGATES, 4, 5],
];

const IMMATERIAL = /^Ifc(Space|SpatialZone|ExternalSpatialElement|VirtualElement|VoidingFeature|Opening\w+)$/;

/** The tree of a project: its site, buildings, storeys, rooms and elements. */
export class Structure {
  private readonly bodies = new Map<number, Body>();
  private readonly parents = new Map<number, number>();
  private readonly storeys: Map<number, Storey>;

  constructor(private readonly file: IfcFile) {
    for (const [type, parentPlace, childrenPlace] of RELATIONS) {
      for (const relation of file.all(type)) {
        const parent = relation.number(parentPlace);
        if (parent) for (const child of relation.numbers(childrenPlace)) this.parents.set(child, parent);
      }
    }
    this.storeys = readStoreys(file);
    for (const id of this.storeys.keys()) this.bodyOf(id);
  }

  /** The storeys from the lowest up, then the other entities as they were asked for, and the ancestors of all. */
  list(): Body[] {
    return [...this.bodies.values()];
  }

  bodyOf(id: number): Body {
    // A damaged file may have an entity contain itself.
    const line = new Set<number>();
    let ancestor: number | undefined = id;
    for (; ancestor && !this.bodies.has(ancestor) && !line.has(ancestor); ancestor = this.parents.get(ancestor))
      line.add(ancestor);
    let parent = ancestor ? this.bodies.get(ancestor) : undefined;
    for (const entity of [...line].reverse().flatMap((id) => this.file.get(id) ?? []))
      this.bodies.set(entity.id, (parent = this.describe(entity, parent)));
    return parent!;
  }

  private describe(entity: Entity, parent: Body | undefined): Body {
    const kind = this.file.api.GetNameFromTypeCode(entity.type);
    const storey = this.storeys.get(entity.id);
    // A room's name is its number.
    const names =
      kind === 'IfcSpace' ? [entity.text(NAME), entity.text(LONG_NAME)] : [storey?.name ?? entity.text(NAME)];
    return {
      name: [...new Set(names)].join(' ').trim() || kind,
      parent,
      placements: [],
      class: kind,
      storey: storey ?? parent?.storey,
      immaterial: IMMATERIAL.test(kind),
    };
  }
}

/** A storey's placement counts, since its `Elevation` is relative to a level that files do not agree on. */
function readStoreys(file: IfcFile): Map<number, Storey> {
  const entities = file.all(IFCBUILDINGSTOREY);
  const heights = entities.map((entity) => {
    const placement = file.get(entity.number(PLACEMENT));
    return placement ? file.api.GetWorldTransformMatrix(file.model, placement.id)[14] : 0;
  });
  // Some exporters place every storey at the building's origin.
  const arePlacedAlike = heights.every((height) => height === heights[0]) && (heights.length > 1 || heights[0] === 0);
  const storeys = entities.map((entity, i): [number, Storey] => [
    entity.id,
    {
      name: entity.text(NAME) || entity.text(LONG_NAME) || `Storey ${i + 1}`,
      elevation: heights[i] + (arePlacedAlike ? (entity.number(ELEVATION) ?? 0) : 0),
    },
  ]);
  return new Map(storeys.sort(([, a], [, b]) => a.elevation - b.elevation));
}
