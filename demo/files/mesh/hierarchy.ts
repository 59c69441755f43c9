import { ensure } from '../arrays.js';
import type { ModelNode, Storey } from '../model.js';
import { listNames } from '../select.js';
import type { Body } from '../source.js';

/** Turns bodies into nodes: those that own an instance, and their ancestors. */
export class Hierarchy {
  private readonly owners = new Set<Body>();
  /** Each body's place in the file. */
  private readonly ranks: Map<Body, number>;
  /** The bodies made for solids that several bodies bound together, by the ranks of those. */
  private readonly unions = new Map<string, Body>();

  constructor(bodies: Body[]) {
    this.ranks = new Map(bodies.map((body, rank) => [body, rank]));
  }

  /** The owner of a solid whose patches are of these bodies. For several it is a new one, named after them. */
  ownerAmong(bodies: Body[]): Body {
    const distinct = [...new Set(bodies)];
    const owner = distinct.length === 1 ? distinct[0] : this.unite(distinct);
    this.owners.add(owner);
    return owner;
  }

  /** @param ground The height of the model's origin. */
  list(ground: number): { nodes: ModelNode[]; storeys: Storey[]; nodeOf: Map<Body, number> } {
    const { storeys, indexOf } = listStoreys([...this.ranks.keys()], ground);
    const children = this.findChildren();
    const nodes: ModelNode[] = [];
    const nodeOf = new Map<Body, number>();
    const pending = children.get(undefined)!.toReversed();
    for (let body = pending.pop(); body; body = pending.pop()) {
      const own = children.get(body) ?? [];
      const parent = body.parent && nodeOf.get(body.parent);
      for (const child of own.toReversed()) pending.push(child);
      // Exporters wrap a part in nodes of its own name, which would only make the tree deeper.
      if (own.length === 1 && own[0].name === body.name && !this.owners.has(body) && !body.class) {
        if (parent !== undefined) nodeOf.set(body, parent);
        continue;
      }
      nodeOf.set(body, nodes.length);
      nodes.push({
        name: body.name,
        ...(parent !== undefined && { parent }),
        ...(body.class && { class: body.class }),
        ...(body.storey && { storey: indexOf(body.storey) }),
        ...(body.immaterial && { immaterial: true }),
      });
    }
    return { nodes, storeys, nodeOf };
  }

  private unite(bodies: Body[]): Body {
    return ensure(this.unions, bodies.map((body) => this.ranks.get(body)).join(), () => {
      const names = [...new Set(bodies.map(({ name }) => name))];
      const union = { ...bodies[0], name: listNames(names), parent: commonAncestor(bodies), placements: [] };
      this.ranks.set(union, this.ranks.get(bodies[0])!);
      return union;
    });
  }

  /** In the order of the file. The roots are the children of `undefined`. */
  private findChildren(): Map<Body | undefined, Body[]> {
    const kept = new Set(this.owners);
    for (const { parent } of kept) if (parent) kept.add(parent);
    const children = new Map<Body | undefined, Body[]>();
    for (const body of [...kept].sort((a, b) => this.ranks.get(a)! - this.ranks.get(b)!))
      ensure(children, body.parent, () => []).push(body);
    return children;
  }
}

function commonAncestor([first, ...others]: Body[]): Body | undefined {
  const line = new Map<Body | undefined, number>();
  for (let body = first.parent; body; body = body.parent) line.set(body, line.size);
  line.set(undefined, line.size);
  let height = 0;
  for (let body of others as (Body | undefined)[]) {
    while (!line.has(body)) body = body!.parent;
    height = Math.max(height, line.get(body)!);
  }
  return [...line.keys()][height];
}

/** The files of one building each have its storeys, so those of one name and height are one. */
function listStoreys(bodies: Body[], ground: number): { storeys: Storey[]; indexOf(storey: Storey): number } {
  const keyOf = ({ name, elevation }: Storey): string => `${Math.round(100 * elevation)} ${name}`;
  const distinct = new Map(bodies.flatMap(({ storey }) => (storey ? [[keyOf(storey), storey]] : [])));
  const sorted = [...distinct.values()].sort((a, b) => a.elevation - b.elevation);
  const indices = new Map(sorted.map((storey, index) => [keyOf(storey), index]));
  return {
    storeys: sorted.map(({ name, elevation }) => ({ name, elevation: elevation - ground })),
    indexOf: (storey) => indices.get(keyOf(storey))!,
  };
}
