// A variant is a material that reads as another does, but for a few properties and a few lines of its shader. Unlike a
// copy it follows every change that the owner makes, and it needs no constructor.
import { type Material, MathUtils, type NodeBuilder, type NodeMaterial } from 'three/webgpu';
import { cached } from '../../base/cached.js';
import { withProperties, wrap } from './wrap.js';

type Step = 'setupPosition' | 'setupClipping' | 'setupDepth' | 'setupDiffuseColor';

export interface Changes {
  /** They may be getters. */
  readonly properties: object;
  /** What is added to the shader after a step of `NodeMaterial`'s. */
  readonly after?: Partial<Record<Step, (builder: NodeBuilder) => void>>;
}

function createVariant(base: Material, name: string, changes: readonly Changes[]): Material {
  const changed = {};
  for (const { properties } of changes) Object.defineProperties(changed, Object.getOwnPropertyDescriptors(properties));

  /** three.js calls this on the variant, or for a classic material on a node material that it made of the variant. */
  function build(this: NodeMaterial, builder: NodeBuilder): void {
    // The methods of a subclass may use private fields, which only the base has.
    const material = 'isNodeMaterial' in base ? (base as NodeMaterial) : this;
    const additions = changes.flatMap(({ after = {} }) => Object.entries(after));
    const undo = additions.map(([step, add]) =>
      wrap(material as unknown as Record<string, () => unknown>, step, (stock) => {
        const result: unknown = Reflect.apply(stock, material, [builder]);
        add(builder);
        return result;
      }),
    );
    try {
      withProperties(material, { ...changed }, () => Object.getPrototypeOf(material).build.call(material, builder));
    } finally {
      for (const unwrap of undo.reverse()) unwrap();
    }
  }

  const own = Object.defineProperties(
    {
      uuid: MathUtils.generateUUID(),
      _listeners: {},
      customProgramCacheKey: () => `${base.customProgramCacheKey()} ${name}`,
      build,
    },
    Object.getOwnPropertyDescriptors(changed),
  );
  const ownerOf = (key: PropertyKey): object => (Object.hasOwn(own, key) ? own : base);
  return new Proxy({} as Material, {
    get: (_, key) => Reflect.get(ownerOf(key), key),
    set: (_, key, value) => Reflect.set(ownerOf(key), key, value),
    has: (_, key) => key in ownerOf(key),
    getPrototypeOf: () => Object.getPrototypeOf(base),
    ownKeys: () => [...new Set([...Reflect.ownKeys(base), ...Reflect.ownKeys(own)])],
    getOwnPropertyDescriptor(_, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(ownerOf(key), key);
      return descriptor && { ...descriptor, configurable: true };
    },
  });
}

/** Keeps variants until their base is disposed. */
export class Variants {
  readonly #variants = new Map<Material, Map<string, Material>>();

  /** Variants of one name must have the same changes, as they may share a shader. */
  of(base: Material, name: string, changes: () => Changes[]): Material {
    if (!this.#variants.has(base)) base.addEventListener('dispose', this.#forget);
    const variants = cached(this.#variants, base, () => new Map<string, Material>());
    return cached(variants, name, () => createVariant(base, name, changes()));
  }

  dispose(): void {
    for (const target of this.#variants.keys()) this.#forget({ target });
  }

  readonly #forget = ({ target }: { target: Material }): void => {
    target.removeEventListener('dispose', this.#forget);
    for (const variant of this.#variants.get(target)?.values() ?? []) variant.dispatchEvent({ type: 'dispose' });
    this.#variants.delete(target);
  };
}
