import { Accessor, type GLTF, type JSONDocument } from '@gltf-transform/core';
import { MAX_PRIMITIVES } from '../../limits.js';

interface Range {
  buffer: number;
  byteOffset?: number;
  byteLength: number;
}

/** Follows a reference, or throws. */
export function lookUp<T>(list: readonly T[] | undefined, index: number, kind: string): T {
  const item = list?.[index];
  if (!item) throw new Error(`damaged: it refers to ${kind} ${index}, which does not exist`);
  return item;
}

/** Checks the references and byte ranges that glTF-Transform takes on trust, and would misread. */
export function checkStructure({ json, resources }: JSONDocument): void {
  json.bufferViews?.forEach((view, index) => {
    const range = (view.extensions?.EXT_meshopt_compression as Range | undefined) ?? view;
    const { uri = '' } = lookUp(json.buffers, range.buffer, 'buffer');
    if (!fits(range.byteOffset, range.byteLength, resources[uri]?.length))
      throw new Error(`damaged: buffer view ${index} reaches past the end of its buffer`);
  });

  json.accessors?.forEach((accessor, index) => {
    const { count, sparse } = accessor;
    if (!fits(0, count, 3 * MAX_PRIMITIVES)) throw new Error(`accessor ${index} has an impossible count, ${count}`);
    const ranges = [accessor];
    if (sparse) {
      const shared = { count: sparse.count, componentType: accessor.componentType, type: accessor.type };
      ranges.push({ ...shared, ...sparse.values }, { ...shared, ...sparse.indices, type: 'SCALAR' });
      // glTF-Transform would otherwise lend them the accessor's own offset.
      sparse.values.byteOffset ??= 0;
      sparse.indices.byteOffset ??= 0;
    }
    if (!ranges.every((range) => fitsView(range, json)))
      throw new Error(`damaged: accessor ${index} reaches past the end of its buffer view`);
  });

  // An accessor without data stands for zeros, which as positions or indices would show nothing.
  function checkHasData(index: number | undefined): void {
    if (index === undefined) return;
    const { bufferView, sparse } = lookUp(json.accessors, index, 'accessor');
    if (bufferView === undefined && !sparse) throw new Error(`damaged: accessor ${index} has no data`);
  }
  for (const { attributes, indices, material, extensions } of json.meshes?.flatMap((mesh) => mesh.primitives) ?? []) {
    for (const index of Object.values(attributes)) lookUp(json.accessors, index, 'accessor');
    if (!extensions?.KHR_draco_mesh_compression) [attributes.POSITION, indices].forEach(checkHasData);
    if (material !== undefined) lookUp(json.materials, material, 'material');
  }
  for (const { mesh, skin } of json.nodes ?? []) {
    if (mesh !== undefined) lookUp(json.meshes, mesh, 'mesh');
    if (skin !== undefined)
      for (const joint of lookUp(json.skins, skin, 'skin').joints) lookUp(json.nodes, joint, 'node');
  }
  checkTree(json);
}

function fits(offset = 0, length: number, limit = 0): boolean {
  for (const value of [offset, length])
    if (!Number.isInteger(value) || value < 0)
      throw new Error(`damaged: an offset or a length is ${JSON.stringify(value)}, and must be a whole number`);
  return offset + length <= limit;
}

function fitsView({ bufferView, byteOffset, count, type, componentType }: GLTF.IAccessor, json: GLTF.IGLTF): boolean {
  if (bufferView === undefined || count === 0) return true;
  const size = Accessor.getElementSize(type) * Accessor.getComponentSize(componentType);
  const view = lookUp(json.bufferViews, bufferView, 'buffer view');
  // Some exporters write a stride of 0 for packed data.
  if (view.byteStride === 0) delete view.byteStride;
  const stride = view.byteStride ?? size;
  return stride >= size && fits(byteOffset, (count - 1) * stride + size, view.byteLength);
}

/** With one parent each and none for a scene's roots, no walk from a scene can meet a node twice. */
function checkTree({ nodes, scenes = [] }: GLTF.IGLTF): void {
  const children = new Set<number>();
  const check = (node: number): void => {
    lookUp(nodes, node, 'node');
    if (children.has(node)) throw new Error(`damaged: node ${node} has more than one place in the scene`);
  };
  for (const child of nodes?.flatMap((node) => node.children ?? []) ?? []) {
    check(child);
    children.add(child);
  }
  for (const scene of scenes) scene.nodes?.forEach(check);
}
