import type { OcctMesh } from 'occt-import-js';
import { ensure } from '../../arrays.js';
import type { Entities, Entity } from './entities.js';
import type { Tree } from './occt.js';

/** Assemblies do not nest this deep, unless they contain themselves. */
const MOST_LEVELS = 64;

/**
 * The library keeps two levels of an assembly. Below those it lists a node's meshes in one row, depth first, and often
 * without names. This puts the file's products back over that row, wherever the numbers of faces show that they fit.
 */
export function restoreProducts(root: Tree, meshes: OcctMesh[], entities: Entities): Tree {
  const products = new Products(entities);

  function restore(node: Tree): Tree {
    if (node.meshes.length < 2) return { ...node, children: node.children.map(restore) };
    for (const product of products.named(node.name)) {
      let next = 0;
      const lay = (product: Entity, level: number): Tree | undefined => {
        const tree: Tree = { name: products.nameOf(product), meshes: [], children: [] };
        for (const component of products.componentsOf(product)) {
          const child = level < MOST_LEVELS && lay(component, level + 1);
          if (!child) return undefined;
          tree.children.push(child);
        }
        for (const faceCount of products.faceCountsOf(product)) {
          if (meshes[node.meshes[next]]?.brep_faces.length !== faceCount) return undefined;
          tree.meshes.push(node.meshes[next++]);
        }
        return tree;
      };
      const tree = lay(product, 0);
      if (tree && next === node.meshes.length) return tree;
    }
    return node;
  }
  return restore(root);
}

/** A product stands here for its PRODUCT_DEFINITION, which is what assemblies and shapes refer to. */
class Products {
  private readonly byName = new Map<string, Entity[]>();
  private readonly components = new Map<Entity, Entity[]>();
  private readonly representations = new Map<Entity, Entity[]>();
  /** From a representation to those that hold its geometry. */
  private readonly related = new Map<Entity, Entity[]>();

  constructor(private readonly entities: Entities) {
    const add = <K>(map: Map<K, Entity[]>, key: K, value: Entity | undefined): void => {
      if (value) ensure(map, key, () => []).push(value);
    };
    for (const product of entities.ofType(/^PRODUCT_DEFINITION(_WITH_ASSOCIATED_DOCUMENTS)?$/))
      add(this.byName, this.nameOf(product), product);
    for (const usage of entities.ofType(/^NEXT_ASSEMBLY_USAGE_OCCURRENCE$/)) {
      const [assembly, component] = entities.referredBy(usage);
      add(this.components, assembly, component);
    }
    for (const link of entities.ofType(/^SHAPE_DEFINITION_REPRESENTATION$/)) {
      const [shape, representation] = entities.referredBy(link);
      add(this.representations, entities.referredBy(shape)[0], representation);
    }
    for (const link of entities.ofType(/^SHAPE_REPRESENTATION_RELATIONSHIP$/)) {
      const [a, b] = entities.referredBy(link);
      add(this.related, a, b);
      add(this.related, b, a);
    }
  }

  named(name: string): Entity[] {
    return this.byName.get(name) ?? [];
  }

  nameOf(product: Entity): string {
    const [formation] = this.entities.referredBy(product);
    const [id = '', name = ''] = this.entities.referredBy(formation)[0]?.strings ?? [];
    return name.trim() ? name : id;
  }

  componentsOf(product: Entity): Entity[] {
    return this.components.get(product) ?? [];
  }

  /** The number of faces of each of the product's own solids and shells. */
  faceCountsOf(product: Entity): number[] {
    const { entities } = this;
    const direct = this.representations.get(product) ?? [];
    const all = new Set([...direct, ...direct.flatMap((representation) => this.related.get(representation) ?? [])]);
    const facesOf = (shell: Entity): number =>
      (shell.type.startsWith('ORIENTED') ? (entities.referredBy(shell)[0] ?? shell) : shell).references.length;
    return [...all]
      .flatMap((representation) => entities.referredBy(representation))
      .flatMap((item) => {
        const counts = entities.referredBy(item).map(facesOf);
        if (item.type === 'SHELL_BASED_SURFACE_MODEL') return counts;
        return /^(MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS|FACETED_BREP)$/.test(item.type)
          ? [counts.reduce((a, b) => a + b, 0)]
          : [];
      });
  }
}
