import { Euler, MathUtils, PlaneGeometry, Vector3 } from 'three';
import { joined, normalised } from './geometry.js';
import type { BenchMesh, Triangles } from './mesh.js';

const TURN = 2 * Math.PI;

/** A closed, welded tube of `2 · rings · sides` triangles around a loop that never runs along `up`. */
function tube(loop: (angle: number) => Vector3, up: Vector3, radius: number, rings: number, sides: number): Triangles {
  const positions = new Float32Array(rings * sides * 3);
  const indices = new Uint32Array(rings * sides * 6);
  const vertexAt = (ring: number, side: number): number => (ring % rings) * sides + (side % sides);
  const point = new Vector3();
  for (let ring = 0; ring < rings; ring++) {
    const angle = (TURN * ring) / rings;
    const centre = loop(angle);
    const tangent = loop(angle + 1e-4).sub(loop(angle - 1e-4));
    const u = tangent.clone().cross(up).setLength(radius);
    const v = tangent.cross(u).setLength(radius);
    for (let side = 0; side < sides; side++) {
      const around = (TURN * side) / sides;
      const [a, b] = [vertexAt(ring, side), vertexAt(ring, side + 1)];
      const [c, d] = [vertexAt(ring + 1, side + 1), vertexAt(ring + 1, side)];
      point.copy(centre).addScaledVector(u, Math.cos(around)).addScaledVector(v, Math.sin(around));
      point.toArray(positions, 3 * a);
      indices.set([a, b, c, a, c, d], 6 * a);
    }
  }
  return { positions, indices };
}

const trefoil = (angle: number): Vector3 =>
  new Vector3(
    1.4 * (Math.sin(angle) + 2 * Math.sin(2 * angle)),
    Math.cos(angle) - 2 * Math.cos(2 * angle),
    Math.sin(3 * angle),
  );

/** A closed knot of about `triangles` triangles. They are about as long as they are wide. */
export function knot(triangles: number): BenchMesh {
  const sides = Math.max(3, Math.round(Math.sqrt(triangles / 20)));
  const rings = Math.max(12, Math.round(triangles / 2 / sides));
  return normalised('knot', tube(trefoil, new Vector3(0, 0, 1), 0.55, rings, sides));
}

/** A closed ring that fits a cell of size 1 around `centre`. */
export function ring(turn: Euler, centre: Vector3, rings: number, sides: number): Triangles {
  const circle = (angle: number): Vector3 =>
    new Vector3(Math.cos(angle), Math.sin(angle), 0).setLength(0.32).applyEuler(turn).add(centre);
  return tube(circle, new Vector3(0, 0, 1).applyEuler(turn), 0.16, rings, sides);
}

/** Low hills of about `triangles` triangles. They face the camera, which so looks down on them and sees all. */
export function terrain(triangles: number): BenchMesh {
  const rows = Math.ceil(Math.sqrt(triangles / 4));
  const grid = new PlaneGeometry(2, 1, 2 * rows, rows);
  const positions = (grid.getAttribute('position').array as Float32Array).map((value, i, all) =>
    i % 3 < 2 ? value : 0.03 * Math.sin(11 * all[i - 2]) * Math.cos(13 * all[i - 1]),
  );
  return normalised('terrain', { positions, indices: Uint32Array.from(grid.index!.array) });
}

/** The i-th of `count` cells, in a grid that is twice as long as it is high and deep. */
export function cellOf(i: number, count: number): Vector3 {
  const across = Math.ceil(Math.cbrt(count / 2));
  const row = Math.floor(i / (2 * across));
  return new Vector3(i % (2 * across), row % across, Math.floor(row / across));
}

/** The same for a seed on every run. */
export const randomTurn = (seed: number): Euler =>
  new Euler(TURN * MathUtils.seededRandom(seed), TURN * MathUtils.seededRandom(), 0);

/** `count` small closed rings of 96 triangles, each a part, turned at random in the cells of a grid. */
export function assembly(count: number): BenchMesh {
  const rings = joined(count, (i) => ring(randomTurn(i), cellOf(i, count), 8, 6));
  const size = rings.indices.length / count;
  const parts = Array.from({ length: count }, (_, i) => ({ first: i * size, count: size }));
  return { ...normalised('assembly', rings), parts };
}

/** The mesh, followed by copies of it in a row along +x, `count` in all. */
export function repeated(mesh: BenchMesh, count: number): BenchMesh {
  const row = joined(count, (i) => ({
    positions: mesh.positions.map((value, k) => (k % 3 ? value : value + 3 * i)),
    indices: mesh.indices,
  }));
  const normals = row.positions.map((_, k) => mesh.normals[k % mesh.normals.length]);
  return { ...row, name: `${count} × ${mesh.name}`, normals };
}
