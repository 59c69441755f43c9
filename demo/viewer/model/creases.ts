import type { Part } from 'webgpu-clip';
import { DistinctRows } from '../../files/mesh/rows.js';
import type { ModelInstance, ModelMesh } from '../../files/model.js';
import { cross, dot, normalize, pointIn, subtract, type Vec3 } from '../math/vec3.js';
import type { Steps } from '../ui/steps.js';
import { solidsOf } from './solids.js';

/** Faces that meet at more than this show a line, and a line that turns by more has a corner. */
export const SHARP_ANGLE = (40 * Math.PI) / 180;

const ITEMS_PER_STEP = 1024;

/** The sharp edges of a mesh, as a mesh of lines with a part for each solid that has any. */
export interface Creases {
  topology: 'line-list';
  /** Each place once. */
  positions: Float32Array;
  indices: Uint32Array;
  parts: Part[];
  instances: ModelInstance[];
  /** From a solid's first part to the part that has its creases. */
  partOf: Map<number, number>;
}

/** Numbers the distinct places of the vertices. */
function* weld(positions: Float32Array): Steps<{ places: Float32Array; placeOf: Uint32Array }> {
  const placeOf = new Uint32Array(positions.length / 3);
  const rows = new DistinctRows(3, placeOf.length);
  for (let vertex = 0; vertex < placeOf.length; vertex++) {
    rows.row.set(pointIn(positions, vertex));
    placeOf[vertex] = rows.add();
    if (vertex % ITEMS_PER_STEP === 0) yield;
  }
  return { places: rows.values(), placeOf };
}

/** The edges at which two triangles of one solid meet at an angle, whether or not they share their vertices. */
export function* creasesOf(mesh: ModelMesh): Steps<Creases> {
  const { places, placeOf } = yield* weld(mesh.positions);
  const edgeKey = (from: number, to: number): number => from * placeOf.length + to;
  const lines: number[] = [];
  const parts: Part[] = [];
  const partOf = new Map<number, number>();

  for (const [solid, { first, count }] of solidsOf(mesh)) {
    const firstLine = lines.length;
    // For each edge that one triangle has had so far, that triangle's normal.
    const waiting = new Map<number, Vec3>();
    for (let start = first; start < first + count; start += 3) {
      if (start % ITEMS_PER_STEP === 0) yield;
      const corners = [0, 1, 2].map((corner) => placeOf[mesh.indices[start + corner]]);
      const [a, b, c] = corners.map((place) => pointIn(places, place));
      const normal = normalize(cross(subtract(b, a), subtract(c, a)));
      if (Number.isNaN(normal[0])) continue;
      corners.forEach((from, corner) => {
        const to = corners[(corner + 1) % 3];
        const twin = waiting.get(edgeKey(to, from));
        if (!twin) waiting.set(edgeKey(from, to), normal);
        else if (dot(normal, twin) < Math.cos(SHARP_ANGLE)) lines.push(from, to);
        waiting.delete(edgeKey(to, from));
      });
    }
    if (lines.length > firstLine)
      partOf.set(solid, parts.push({ first: firstLine, count: lines.length - firstLine }) - 1);
  }

  const instances = mesh.instances
    .filter(({ part }) => partOf.has(part))
    .map((instance) => ({ ...instance, part: partOf.get(instance.part)! }));
  return { topology: 'line-list', positions: places, indices: new Uint32Array(lines), parts, instances, partOf };
}
