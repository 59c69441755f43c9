import { Color, SRGBColorSpace, Vector3 } from 'three';
import type { Topology } from 'webgpu-clip';
import type { ModelMesh, ModelPart, Vec3 } from '../model.js';
import { CORNERS, type Body } from '../source.js';
import { bake, VERTEX, type Baked } from './bake.js';

interface BakedPart {
  name: string;
  pieces: Baked[];
}

/** Gathers the bodies, whose pieces must not be empty, into one mesh for each topology that occurs. */
export function assemble(bodies: Body[], origin: Vector3, progress: (fraction: number) => void): ModelMesh[] {
  const total = bodies.flatMap((body) => body.pieces).reduce((sum, piece) => sum + piece.positions.indices.length, 0);
  let done = 0;

  return (Object.keys(CORNERS) as Topology[]).flatMap((topology) => {
    const parts = bodies.flatMap(({ name, pieces }, index): BakedPart[] => {
      const color = defaultColor(index);
      const baked = pieces
        .filter((piece) => piece.topology === topology)
        .map((piece) => {
          const result = bake(piece, origin, color, (corners) => progress((done + corners) / total));
          done += result.indices.length;
          return result;
        });
      return baked.length > 0 ? [{ name, pieces: baked }] : [];
    });
    return parts.length > 0 ? [join(topology, parts)] : [];
  });
}

/** Muted colours for bodies that have none: steel blue first, then hues a golden angle apart. */
function defaultColor(index: number): Vec3 {
  const { r, g, b } = new Color().setHSL(0.59 + 0.382 * index, 0.24, 0.68, SRGBColorSpace);
  return [r, g, b];
}

function join(topology: Topology, bakedParts: BakedPart[]): ModelMesh {
  const all = bakedParts.flatMap((part) => part.pieces);
  const vertexCount = all.reduce((sum, { vertices }) => sum + vertices.length / VERTEX.width, 0);
  const positions = new Float32Array(3 * vertexCount);
  const colors = new Float32Array(3 * vertexCount);
  const normals = topology === 'triangle-list' ? new Float32Array(3 * vertexCount) : undefined;
  const indices = new Uint32Array(all.reduce((sum, piece) => sum + piece.indices.length, 0));

  let vertex = 0;
  let corner = 0;
  const parts = bakedParts.map(({ name, pieces }): ModelPart => {
    const first = corner;
    for (const piece of pieces) {
      for (let i = 0; i < piece.indices.length; i++) indices[corner++] = vertex + piece.indices[i];
      for (let start = 0; start < piece.vertices.length; start += VERTEX.width, vertex++) {
        for (let axis = 0; axis < 3; axis++) {
          positions[3 * vertex + axis] = piece.vertices[start + VERTEX.position + axis];
          colors[3 * vertex + axis] = piece.vertices[start + VERTEX.color + axis];
          if (normals) normals[3 * vertex + axis] = piece.vertices[start + VERTEX.normal + axis];
        }
      }
    }
    return { name, first, count: corner - first, color: meanColor(colors, indices.subarray(first, corner)) };
  });
  return { topology, positions, indices, ...(normals && { normals }), colors, parts };
}

function meanColor(colors: Float32Array, indices: Uint32Array): Vec3 {
  const sum = new Vector3();
  const color = new Vector3();
  for (let i = 0; i < indices.length; i++) sum.add(color.fromArray(colors, 3 * indices[i]));
  return sum.divideScalar(indices.length).toArray();
}
