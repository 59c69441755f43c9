type Method = (...args: never[]) => unknown;
type Wrapper<Stock> = Stock extends (...args: infer Args) => infer Result
  ? (stock: Stock, ...args: Args) => Result
  : never;

/** Routes one object's calls of a method through `wrapper`. Returns the function that undoes it. */
export function wrap<Name extends string, Owner extends Record<Name, Method>>(
  owner: Owner,
  name: Name,
  wrapper: Wrapper<Owner[Name]>,
): () => void {
  const methods: Record<Name, Method> = owner;
  const own = Object.hasOwn(owner, name) ? owner[name] : undefined;
  // Looked up at each call, as libraries such as three-mesh-bvh replace methods on prototypes.
  const stock: Method = (...args) => (own ?? Object.getPrototypeOf(owner)[name]).apply(owner, args);
  let active = true;
  const wrapped: Method = (...args) => (active ? Reflect.apply(wrapper, undefined, [stock, ...args]) : stock(...args));
  methods[name] = wrapped;
  return () => {
    // If someone has wrapped it since, it stays in their chain and only passes calls on.
    active = false;
    if (methods[name] !== wrapped) return;
    if (own) methods[name] = own;
    else delete methods[name];
  };
}

/** Runs `work` with some of an object's properties replaced. */
export function withProperties<Result>(owner: object, properties: object, work: () => Result): Result {
  const before = Object.keys(properties).map((name) => [name, name in owner, Reflect.get(owner, name)] as const);
  Object.assign(owner, properties);
  try {
    return work();
  } finally {
    for (const [name, existed, value] of before) {
      if (existed) Reflect.set(owner, name, value);
      else Reflect.deleteProperty(owner, name);
    }
  }
}
