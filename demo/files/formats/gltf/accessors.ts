import type { Accessor } from '@gltf-transform/core';

/** Many primitives may share one accessor. */
const cache = new WeakMap<Accessor, ArrayLike<number>[]>();

/** The first `size` components of each element, with normalised integers decoded. */
export function elementsOf(accessor: Accessor, size: number): ArrayLike<number> {
  if (accessor.getElementSize() < size) throw new Error(`damaged: an attribute has the type ${accessor.getType()}`);
  if (accessor.getElementSize() === size && !accessor.getNormalized()) return accessor.getArray()!;
  if (!cache.has(accessor)) cache.set(accessor, []);
  return (cache.get(accessor)![size] ??= decode(accessor, size));
}

function decode(accessor: Accessor, size: number): Float64Array {
  const values = new Float64Array(size * accessor.getCount());
  const element: number[] = [];
  for (let i = 0; i < values.length / size; i++) {
    accessor.getElement(i, element);
    for (let component = 0; component < size; component++) values[size * i + component] = element[component];
  }
  return values;
}
