// The clipper cuts the vertices that it is given. What a shader or the GPU does to them afterwards would come out uncut.
import type { InstancedMesh, Material, Mesh, NodeMaterial } from 'three/webgpu';
import type { Drawable } from '../renderer/calls.js';
import { isPosed } from '../shapes/ranges.js';
import { isInstanced } from '../shapes/shape.js';

/** WebGPU's default limit, less the matrix, colour and number of a copy. */
const MOST_ATTRIBUTES_OF_COPIES = 10;

const isOnGpu = (attribute?: object | null): boolean =>
  !!attribute && ('isStorageBufferAttribute' in attribute || 'isStorageInstancedBufferAttribute' in attribute);

export function reasonInMaterial(material: Material): string | undefined {
  const { displacementMap, positionNode, vertexNode, geometryNode, castShadowPositionNode } = material as NodeMaterial &
    Record<string, unknown>;
  if (displacementMap) return 'its material has a displacementMap';
  if (positionNode) return 'its material has a positionNode';
  if (vertexNode) return 'its material has a vertexNode';
  if (geometryNode) return 'its material has a geometryNode';
  if (castShadowPositionNode) return 'its material has a castShadowPositionNode';
  if ('isSpriteNodeMaterial' in material && !('isPointsNodeMaterial' in material)) return 'its material makes sprites';
}

/** Why an object cannot be cut, whatever its material. */
export function reasonInObject(object: Drawable): string | undefined {
  const { geometry, count = 1 } = object as Mesh;
  const { isInstancedMesh, instanceMatrix, instanceColor, morphTexture } = object as InstancedMesh;
  const hasCopies = isInstancedMesh || 'isBatchedMesh' in object;
  const attributes = Object.values(geometry.attributes);
  if ('isSprite' in object) return 'it is a Sprite';
  if ('isInstancedBufferGeometry' in geometry) return 'its geometry is instanced';
  if (geometry.indirect) return 'it is drawn indirectly';
  if ([...attributes, geometry.index, instanceMatrix, instanceColor].some(isOnGpu)) {
    return 'an attribute is written on the GPU';
  }
  if (!isInstancedMesh && count !== 1) return `it is drawn ${count} times`;
  if (!isInstancedMesh && attributes.some(isInstanced)) return 'an attribute is instanced';
  if (hasCopies && (morphTexture || isPosed(object))) return 'its instances are morphed';
  if (hasCopies && attributes.length > MOST_ATTRIBUTES_OF_COPIES) return 'its instances have too many attributes';
}
