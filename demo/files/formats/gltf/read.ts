import type { GLTF, Node } from '@gltf-transform/core';
import type { InstancedMesh } from '@gltf-transform/extensions';
import { Matrix4, Quaternion, Vector3 } from 'three';
import { ensure } from '../../arrays.js';
import { checkInstanceCount, checkPrimitiveCount } from '../../limits.js';
import { countPrimitives, type Body, type Contents, type Piece, type Source } from '../../source.js';
import { lookUp } from './checks.js';
import { unpack } from './container.js';
import { decode } from './document.js';
import { readPaints } from './materials.js';
import { toPiece } from './primitive.js';
import { jointMatrices, pose } from './skin.js';

/** Each node that has a mesh or a name is a body, and so is each instance. A mesh is one shape, in its default pose. */
export async function readGltf(source: Source): Promise<Contents> {
  const file = unpack(source);
  const { json } = file;
  const nodes = (await decode(file, source)).getRoot().listNodes();
  source.progress(0.8);
  const paintOf = readPaints(file, source);
  const worlds = worldMatrices(json);
  const shapes = new Map<string, Piece[]>();
  let primitiveCount = 0;

  function shapeOf(index: number): Piece[] {
    const node = nodes[index];
    const { mesh, skin } = json.nodes![index];
    const weights = node.getWeights().length > 0 ? node.getWeights() : node.getMesh()!.getWeights();
    return ensure(shapes, [mesh, skin, weights].join(), () => {
      const worldOf = (joint: number): Matrix4 => worlds[joint];
      const joints =
        skin === undefined ? undefined : jointMatrices(node.getSkin()!, json.skins![skin].joints.map(worldOf));
      return node
        .getMesh()!
        .listPrimitives()
        .flatMap((primitive, i) => {
          const position = primitive.getAttribute('POSITION');
          if (!position) source.warn('A primitive without positions is not shown.');
          if (!position) return [];
          const piece = toPiece(primitive, position, weights, paintOf(json.meshes![mesh!].primitives[i].material));
          checkPrimitiveCount((primitiveCount += countPrimitives([piece])));
          return [joints ? pose(piece, primitive, joints, worlds[index]) : piece];
        });
    });
  }

  const bodies: Body[] = [];
  const pending: { index: number; parent?: Body }[] = rootsOf(json, source)
    .map((index) => ({ index }))
    .reverse();
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    const { index, parent } = entry;
    const node = nodes[index];
    const mesh = node.getMesh();
    const name = node.getName() || (mesh && (mesh.getName() || parent?.name)) || '';
    const body: Body | undefined = mesh || name ? { name, parent, placements: [] } : undefined;
    if (body) bodies.push(body);
    if (body && mesh) {
      const shape = shapeOf(index);
      // By the specification, a skinned mesh ignores the transform of its node.
      const matrices = instancesOf(node).map((matrix) => (node.getSkin() ? matrix : matrix.premultiply(worlds[index])));
      checkInstanceCount(bodies.length + matrices.length);
      matrices.forEach((matrix, i) => {
        if (matrices.length === 1) body.placements.push({ shape, matrix });
        else bodies.push({ name: name && `${name} ${i + 1}`, parent: body, placements: [{ shape, matrix }] });
      });
    }
    for (const child of json.nodes![index].children?.toReversed() ?? [])
      pending.push({ index: child, parent: body ?? parent });
  }
  return { bodies, unit: 'm' };
}

function parentless(nodes: GLTF.INode[]): number[] {
  const children = new Set(nodes.flatMap((node) => node.children ?? []));
  return [...nodes.keys()].filter((index) => !children.has(index));
}

/** The roots of the default scene, or of all nodes if the file has no scene. */
function rootsOf({ scenes = [], scene = 0, nodes = [] }: GLTF.IGLTF, { warn }: Source): number[] {
  if (scenes.length > 1) warn(`Of the file's ${scenes.length} scenes, only the default one is shown.`);
  return scenes.length > 0 ? (lookUp(scenes, scene, 'scene').nodes ?? []) : parentless(nodes);
}

/** From the JSON, since glTF-Transform splits a matrix into translation, rotation and scale, and loses shear. */
function worldMatrices({ nodes = [] }: GLTF.IGLTF): Matrix4[] {
  const matrices = nodes.map(({ matrix, translation, rotation, scale }) =>
    matrix ? new Matrix4().fromArray(matrix) : compose(translation, rotation, scale),
  );
  const reached = parentless(nodes);
  for (const parent of reached) {
    for (const child of nodes[parent].children ?? []) {
      matrices[child].premultiply(matrices[parent]);
      reached.push(child);
    }
  }
  return matrices;
}

/** The matrix of each instance within its node. A plain node has one, the identity. */
function instancesOf(node: Node): Matrix4[] {
  const instancing = node.getExtension<InstancedMesh>('EXT_mesh_gpu_instancing');
  if (!instancing) return [new Matrix4()];
  const counts = new Set(instancing.listAttributes().map((accessor) => accessor.getCount()));
  if (counts.size !== 1) throw new Error('damaged: the attributes of an instanced mesh differ in length');
  const [length] = counts;
  checkInstanceCount(length);
  const at = (name: string, i: number): number[] | undefined => instancing.getAttribute(name)?.getElement(i, []);
  return Array.from({ length }, (_, i) => compose(at('TRANSLATION', i), at('ROTATION', i), at('SCALE', i)));
}

function compose(translation = [0, 0, 0], rotation = [0, 0, 0, 1], scale = [1, 1, 1]): Matrix4 {
  const [offset, factors] = [translation, scale].map((values) => new Vector3().fromArray(values));
  return new Matrix4().compose(offset, new Quaternion().fromArray(rotation).normalize(), factors);
}
