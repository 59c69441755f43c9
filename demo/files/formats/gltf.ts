import type { GLTF, Mesh, Node } from '@gltf-transform/core';
import type { InstancedMesh } from '@gltf-transform/extensions';
import { Matrix4, Quaternion, Vector3 } from 'three';
import { checkPrimitiveCount } from '../limits.js';
import { CORNERS, type Body, type Piece, type Source } from '../source.js';
import { lookUp } from './gltf-checks.js';
import { unpack } from './gltf-container.js';
import { decode } from './gltf-document.js';
import { toPiece } from './gltf-primitive.js';

/** Each node with a mesh is a body, and so is each instance: glTF splits a solid into primitives by material. */
export async function readGltf(source: Source): Promise<Body[]> {
  const file = unpack(source);
  const { json } = file;
  const nodes = (await decode(file, source)).getRoot().listNodes();
  source.progress(0.8);

  const bodies: Body[] = [];
  const piecesByMesh = new Map<Mesh | Node, Piece[]>();
  let primitiveCount = 0;

  function addBodies(node: Node, mesh: Mesh, name: string, world: Matrix4): void {
    const key = node.getWeights().length > 0 ? node : mesh;
    if (!piecesByMesh.has(key)) piecesByMesh.set(key, piecesOf(mesh, key.getWeights(), source));
    const pieces = piecesByMesh.get(key)!;
    if (node.getSkin()) source.warn('Skinned meshes are shown in their bind pose.');

    const instances = instancesOf(node);
    for (const { topology, positions } of pieces)
      primitiveCount += (instances.length * positions.indices.length) / CORNERS[topology];
    checkPrimitiveCount(primitiveCount);
    instances.forEach((matrix, i) => {
      // By the specification, a skinned mesh ignores the transform of its node.
      if (!node.getSkin()) matrix.premultiply(world);
      bodies.push({
        name: name && instances.length > 1 ? `${name} ${i + 1}` : name,
        placements: [{ shape: pieces, matrix }],
      });
    });
  }

  // Matrices come from the JSON, since glTF-Transform splits them into translation, rotation and scale, and loses shear.
  const pending = rootsOf(json, source).map((index) => ({ index, parent: new Matrix4(), inherited: '' }));
  pending.reverse();
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    const { matrix, translation, rotation, scale, children = [] } = json.nodes![entry.index];
    const local = matrix ? new Matrix4().fromArray(matrix) : compose(translation, rotation, scale);
    const world = local.premultiply(entry.parent);
    const node = nodes[entry.index];
    const mesh = node.getMesh();
    if (mesh) addBodies(node, mesh, node.getName() || mesh.getName() || entry.inherited, world);
    const inherited = node.getName() || entry.inherited;
    for (const index of children.toReversed()) pending.push({ index, parent: world, inherited });
  }
  return bodies;
}

/** The roots of the default scene, or of all nodes if the file has no scene. */
function rootsOf({ scenes = [], scene = 0, nodes = [] }: GLTF.IGLTF, { warn }: Source): number[] {
  if (scenes.length > 1) warn(`Of the file's ${scenes.length} scenes, only the default one is shown.`);
  if (scenes.length > 0) return lookUp(scenes, scene, 'scene').nodes ?? [];
  const children = new Set(nodes.flatMap((node) => node.children ?? []));
  return [...nodes.keys()].filter((index) => !children.has(index));
}

function piecesOf(mesh: Mesh, weights: number[], { warn }: Source): Piece[] {
  return mesh.listPrimitives().flatMap((primitive) => {
    const position = primitive.getAttribute('POSITION');
    if (!position) warn('A primitive without positions is not shown.');
    return position ? [toPiece(primitive, position, weights)] : [];
  });
}

/** The matrix of each instance within its node. A plain node has one, the identity. */
function instancesOf(node: Node): Matrix4[] {
  const instancing = node.getExtension<InstancedMesh>('EXT_mesh_gpu_instancing');
  if (!instancing) return [new Matrix4()];
  const counts = new Set(instancing.listAttributes().map((accessor) => accessor.getCount()));
  if (counts.size !== 1) throw new Error('damaged: the attributes of an instanced mesh differ in length');
  const [length] = counts;
  checkPrimitiveCount(length);
  const at = (name: string, i: number): number[] | undefined => instancing.getAttribute(name)?.getElement(i, []);
  return Array.from({ length }, (_, i) => compose(at('TRANSLATION', i), at('ROTATION', i), at('SCALE', i)));
}

function compose(translation = [0, 0, 0], rotation = [0, 0, 0, 1], scale = [1, 1, 1]): Matrix4 {
  const [offset, factors] = [translation, scale].map((values) => new Vector3().fromArray(values));
  return new Matrix4().compose(offset, new Quaternion().fromArray(rotation).normalize(), factors);
}
