// Caps fit a cut in the mesh's space by user planes. For clip space or a view volume, the cut is made again that way.
import { submit } from '../gpu/allocation.js';
import type { Field, Run } from '../mesh/input.js';
import type { Attribute } from '../mesh/types.js';
import type { CutFormat } from '../plan/format.js';
import type { EncodeOptions, Plane } from '../planes/types.js';
import type { EncodeView } from '../planes/view.js';
import type { CappedGeometry } from '../query/types.js';
import type { Assembly, Mesh } from './types.js';

async function capOnce({ clipper }: Mesh, subject: Mesh | Assembly, options: EncodeOptions): Promise<CappedGeometry> {
  const cut = clipper.createCut(subject, { sections: true });
  try {
    submit(clipper.device, 'read', (encoder) => cut.encode(encoder, options));
    return await cut.read({ caps: true });
  } finally {
    cut.destroy();
  }
}

/**
 * Cuts a capped solid by more planes. Its caps stay at the end of each part, and still count as caps.
 * `runs` say which of its parts bound one solid together.
 */
async function capAgain(
  mesh: Mesh,
  solid: CappedGeometry,
  fields: readonly Field[],
  planes: readonly Plane[],
  runs: readonly Run[],
): Promise<CappedGeometry> {
  const isCap = new Float32Array(solid.positions.length / 3);
  for (const { first, count, capCount } of solid.parts) {
    for (const vertex of solid.indices.subarray(first + count - capCount, first + count)) isCap[vertex] = 1;
  }
  const marker = `${fields.map(({ name }) => name).join()} is cap`;
  const attributes: Record<string, Attribute> = { [marker]: { data: isCap, size: 1 } };
  for (const { name, size, flat } of fields.slice(1)) attributes[name] = { data: solid.attributes[name], size, flat };

  const parts = solid.parts.map(({ first, count }, part) => ({ first, count, solid: part }));
  for (const { part, body } of runs) parts[part].solid = body;
  const whole = mesh.clipper.createMesh({ ...solid, parts, attributes, maxAttributes: fields.length });
  const result = await capOnce(whole, whole, { planes }).finally(() => whole.destroy());
  result.parts.forEach((part, i) => {
    part.open = solid.parts[i].open;
    const isCapBefore = (): number =>
      result.attributes[marker][result.indices[part.first + part.count - part.capCount - 1]];
    while (part.capCount < part.count && isCapBefore()) part.capCount += 3;
  });
  delete result.attributes[marker];
  return result;
}

function project(positions: Float32Array, matrix: readonly number[]): Float32Array {
  return new Float32Array((positions.length / 3) * 4).map((_, i) => {
    const [at, row] = [Math.floor(i / 4) * 3, i % 4];
    return (
      matrix[row] * positions[at] +
      matrix[row + 4] * positions[at + 1] +
      matrix[row + 8] * positions[at + 2] +
      matrix[row + 12]
    );
  });
}

export async function capsWithin(
  mesh: Mesh & { readonly runs: readonly Run[] },
  subject: Mesh | Assembly,
  view: EncodeView,
  { fields, space }: CutFormat,
): Promise<CappedGeometry> {
  const planes = view.planes.map(({ exact }) => exact);
  const viewPlanes = planes.splice(0, view.viewPlaneCount);
  let solid = await capOnce(mesh, subject, { planes, keep: view.keepOutside ? 'outside' : 'inside' });
  if (viewPlanes.length) solid = await capAgain(mesh, solid, fields, viewPlanes, subject === mesh ? mesh.runs : []);
  return space === 'clip' ? { ...solid, positions: project(solid.positions, view.matrix) } : solid;
}
