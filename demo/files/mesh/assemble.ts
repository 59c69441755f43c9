import { Box3, Color, Matrix4, SRGBColorSpace, Vector3 } from 'three';
import type { Topology } from 'webgpu-clip';
import type { Model, ModelMesh, ModelPart, Vec3 } from '../model.js';
import { CORNERS, type Body, type Piece } from '../source.js';
import { bake, VERTEX, type Baked } from './bake.js';
import { boundsOf, chooseOrigin } from './origin.js';

interface Solid {
  pieces: Baked[];
  uses: { node: number; matrix: readonly number[] }[];
}

const IDENTITY = new Matrix4().toArray();

/** Makes a model of bodies, none of which may be empty. */
export function assemble(
  bodies: Body[],
  header: Pick<Model, 'name' | 'up' | 'unit'>,
  progress: (fraction: number) => void = () => {},
): Model {
  const shapes = new Map<Piece[], { node: number; matrix?: Matrix4 }[]>();
  const bounds = new Box3();
  bodies.forEach(({ placements }, node) => {
    for (const { shape, matrix } of placements) {
      (shapes.get(shape) ?? shapes.set(shape, []).get(shape)!).push({ node, matrix });
      bounds.union(boundsOf(shape, matrix));
    }
  });
  const warnings: string[] = [];
  const origin = chooseOrigin(bounds, (message) => warnings.push(message));
  const toModel = new Matrix4().makeTranslation(origin.clone().negate());
  const total = [...shapes.keys()].flat().reduce((sum, piece) => sum + piece.positions.indices.length, 0);
  let done = 0;

  const meshes = (Object.keys(CORNERS) as Topology[]).flatMap((topology) => {
    const solids = [...shapes].flatMap(([shape, uses], index): Solid[] => {
      const once = uses.length === 1;
      const [matrix, offset] = once ? [uses[0].matrix, origin] : [undefined, new Vector3()];
      const pieces = shape
        .filter((piece) => piece.topology === topology && piece.positions.indices.length > 0)
        .map((piece) => {
          const result = bake(piece, matrix, offset, defaultColor(index), (count) => progress((done + count) / total));
          done += result.indices.length;
          return result;
        });
      const placed = uses.map(({ node, matrix = new Matrix4() }) => ({
        node,
        matrix: once ? IDENTITY : toModel.clone().multiply(matrix).toArray(),
      }));
      return pieces.length > 0 ? [{ pieces, uses: placed }] : [];
    });
    return solids.length > 0 ? [join(topology, solids)] : [];
  });
  const nodes = bodies.map(({ name }) => ({ name }));
  return { ...header, origin: origin.toArray(), meshes, nodes, storeys: [], textures: [], warnings };
}

/** Muted colours for bodies that have none: steel blue first, then hues a golden angle apart. */
function defaultColor(index: number): Vec3 {
  const { r, g, b } = new Color().setHSL(0.59 + 0.382 * index, 0.24, 0.68, SRGBColorSpace);
  return [r, g, b];
}

function join(topology: Topology, solids: Solid[]): ModelMesh {
  const all = solids.flatMap((solid) => solid.pieces);
  const vertexCount = all.reduce((sum, { vertices }) => sum + vertices.length / VERTEX.width, 0);
  const positions = new Float32Array(3 * vertexCount);
  const colors = new Float32Array(3 * vertexCount);
  const normals = topology === 'triangle-list' ? new Float32Array(3 * vertexCount) : undefined;
  const indices = new Uint32Array(all.reduce((sum, piece) => sum + piece.indices.length, 0));

  let vertex = 0;
  let corner = 0;
  const parts: ModelPart[] = [];
  const instances = solids.flatMap(({ pieces, uses }) => {
    const solid = parts.length;
    for (const piece of pieces) {
      const first = corner;
      for (let i = 0; i < piece.indices.length; i++) indices[corner++] = vertex + piece.indices[i];
      for (let start = 0; start < piece.vertices.length; start += VERTEX.width, vertex++) {
        for (let axis = 0; axis < 3; axis++) {
          positions[3 * vertex + axis] = piece.vertices[start + VERTEX.position + axis];
          colors[3 * vertex + axis] = piece.vertices[start + VERTEX.color + axis];
          if (normals) normals[3 * vertex + axis] = piece.vertices[start + VERTEX.normal + axis];
        }
      }
      parts.push({ first, count: corner - first, solid, color: meanColor(colors, indices.subarray(first, corner)) });
    }
    return uses.map((use) => ({ part: solid, ...use }));
  });
  instances.sort((a, b) => a.node - b.node);
  return { topology, positions, indices, ...(normals && { normals }), colors, parts, instances };
}

function meanColor(colors: Float32Array, indices: Uint32Array): Vec3 {
  const sum = new Vector3();
  const color = new Vector3();
  for (let i = 0; i < indices.length; i++) sum.add(color.fromArray(colors, 3 * indices[i]));
  return sum.divideScalar(indices.length).toArray();
}
