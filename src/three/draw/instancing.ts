// The shader's side of drawing the copies of an InstancedMesh or a BatchedMesh. three.js finds a copy's matrix by the
// draw's instance number, which an indirect draw cannot start from. So all that a copy has comes in a vertex buffer.
import {
  attribute,
  diffuseColor,
  Fn,
  mat3,
  mat4,
  normalLocal,
  positionLocal,
  positionPrevious,
  tangentLocal,
  transformNormal,
  varyingProperty,
  vec4,
} from 'three/tsl';
import type { Material, Node, NodeBuilder, NodeMaterial } from 'three/webgpu';
import { type Field, floats } from '../renderer/stand-ins.js';
import type { Changes } from '../renderer/variants.js';

const COLUMNS = [0, 1, 2, 3].map((column) => `clipMatrix${column}`);

/** The start of each copy's row. An InstancedMesh's own instanced attributes follow. */
export const COPY_FIELDS: Field[] = [
  ...COLUMNS.map((name) => floats(name, 4)),
  floats('clipColor', 4),
  { name: 'clipCopy', size: 1, type: 'uint32' },
];
export const CopyRow = { matrix: 0, color: 16, copy: 20, words: 21 };

/** What TSL's types leave out. */
interface Builder {
  readonly shaderStage: string;
  getInstanceIndex(): string;
  getAttribute(name: string, type: string): { name: string };
  needsPreviousData(): boolean;
}

/** Does what three.js's own instancing does. As a `positionNode` it reaches shadows and override materials too. */
const placeCopy = /* @__PURE__ */ Fn((nodeBuilder: NodeBuilder) => {
  const { geometry, object } = nodeBuilder;
  const builder = nodeBuilder as unknown as Builder;
  const stock = builder.getInstanceIndex.bind(builder);
  builder.getInstanceIndex = () =>
    builder.shaderStage === 'vertex' ? builder.getAttribute('clipCopy', 'uint').name : stock();

  const [x, y, z, w] = COLUMNS.map((name) => attribute<'vec4'>(name, 'vec4'));
  const matrix = mat4(x, y, z, w).toVar();
  if (geometry.hasAttribute('normal')) normalLocal.assign(transformNormal(normalLocal, matrix));
  if (geometry.hasAttribute('tangent')) tangentLocal.assign(mat3(matrix).mul(tangentLocal));
  if (builder.needsPreviousData()) positionPrevious.assign(matrix.mul(vec4(positionPrevious, 1)).xyz);
  if (Reflect.get(object, 'instanceColor')) {
    varyingProperty('vec3', 'vInstanceColor').assign(attribute<'vec4'>('clipColor', 'vec4').rgb);
  }
  return matrix.mul(vec4(positionLocal, 1)).xyz;
});

let placed: Node | undefined;

/** Makes a material draw copies. Only the material of an effect can have a `positionNode`, which then comes after. */
export function instancing(material: Material): Changes {
  placed ??= placeCopy();
  const own = (material as NodeMaterial).positionNode;
  const positionNode = own ? Fn(() => (positionLocal.assign(placed!), own))() : placed;
  const setupDiffuseColor = ({ material }: NodeBuilder): void => {
    if (material.transparent) diffuseColor.a.mulAssign(attribute<'vec4'>('clipColor', 'vec4').a);
  };
  return { properties: { positionNode }, after: { setupDiffuseColor } };
}
