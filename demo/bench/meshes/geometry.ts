import { Box3, BufferAttribute, BufferGeometry, MathUtils, Vector3 } from 'three';
import type { BenchMesh, ShadedTriangles, Triangles } from './mesh.js';

/** A three.js geometry that shares the arrays. */
export function toGeometry({ positions, indices, normals }: Triangles & Partial<ShadedTriangles>): BufferGeometry {
  const geometry = new BufferGeometry()
    .setIndex(new BufferAttribute(indices, 1))
    .setAttribute('position', new BufferAttribute(positions, 3));
  return normals ? geometry.setAttribute('normal', new BufferAttribute(normals, 3)) : geometry;
}

const floatsOf = (geometry: BufferGeometry, name: string): Float32Array =>
  geometry.getAttribute(name).array as Float32Array;

/** Centres and scales the positions in place, and adds smooth normals. */
export function normalised(name: string, triangles: Triangles): BenchMesh {
  const geometry = toGeometry(triangles);
  const scale = 2 / Math.max(...new Box3().setFromArray(triangles.positions).getSize(new Vector3()));
  geometry.center().scale(scale, scale, scale).computeVertexNormals();
  return { ...triangles, name, normals: floatsOf(geometry, 'normal') };
}

/** Gives each triangle its own vertices and normal, so that its shading does not depend on what is welded to it. */
export function faceted(triangles: Triangles): ShadedTriangles {
  const geometry = toGeometry(triangles).toNonIndexed();
  geometry.computeVertexNormals();
  return {
    positions: floatsOf(geometry, 'position'),
    normals: floatsOf(geometry, 'normal'),
    indices: triangles.indices.map((_, i) => i),
  };
}

/** The same triangles in a random order, which is the same on every run. */
export function shuffled(mesh: BenchMesh): BenchMesh {
  const indices = mesh.indices.slice();
  for (let i = indices.length / 3 - 1; i > 0; i--) {
    const j = Math.floor(MathUtils.seededRandom(i) * (i + 1));
    for (let corner = 0; corner < 3; corner++) {
      [indices[3 * i + corner], indices[3 * j + corner]] = [indices[3 * j + corner], indices[3 * i + corner]];
    }
  }
  return { ...mesh, name: `shuffled ${mesh.name}`, indices };
}

/** Meshes of equal size as one. */
export function joined(count: number, pieceAt: (piece: number) => Triangles): Triangles {
  const first = pieceAt(0);
  const positions = new Float32Array(count * first.positions.length);
  const indices = new Uint32Array(count * first.indices.length);
  for (let i = 0; i < count; i++) {
    const piece = i ? pieceAt(i) : first;
    const base = (i * piece.positions.length) / 3;
    positions.set(piece.positions, 3 * base);
    piece.indices.forEach((index, k) => (indices[i * piece.indices.length + k] = base + index));
  }
  return { positions, indices };
}
