import {
  BufferGeometry,
  type Camera,
  type GeometryGroup,
  InterleavedBuffer,
  InterleavedBufferAttribute,
  type LightsNode,
  type Line,
  type Material,
  type Mesh,
  type Object3D,
  type Points,
  type Scene,
  type WebGPURenderer,
} from 'three/webgpu';
import type { Field } from '../mesh/input.js';

export type Drawable = Mesh | Line | Points;

type Arguments = Parameters<WebGPURenderer['renderObject']>;

/** The arguments of `renderer.renderObject`, by name. */
export interface Call {
  readonly object: Object3D;
  readonly scene: Scene;
  readonly camera: Camera;
  readonly geometry: BufferGeometry;
  readonly material: Material;
  readonly group: GeometryGroup | null;
  readonly lights: LightsNode;
  readonly clipping?: Arguments[7];
  readonly passId?: string | null;
}

export function callOf(args: Arguments): Call {
  const [object, scene, camera, geometry, material, group, lights, clipping, passId] = args;
  return { object, scene, camera, geometry, material, group, lights, clipping, passId };
}

export function render(renderer: WebGPURenderer, call: Call): void {
  const { object, scene, camera, geometry, material, group, lights, clipping, passId } = call;
  renderer.renderObject(object, scene, camera, geometry, material, group, lights, clipping, passId);
}

/** Whether what a material draws looks the same whenever it is drawn. */
export const ignoresOrder = (material: Material): boolean =>
  material.depthTest &&
  material.depthWrite &&
  !material.transparent &&
  !['transmission', 'transmissionNode', 'backdropNode'].some((name) => Reflect.get(material, name));

/** One empty triangle, from which three.js learns the vertex layout of a buffer that it never sees. */
export function placeholderFor(
  fields: readonly Pick<Field, 'name' | 'offset' | 'size'>[],
  stride: number,
): BufferGeometry {
  const vertices = Object.assign(new InterleavedBuffer(new Float32Array(stride), stride), {
    name: 'webgpu-clip placeholder',
  });
  const geometry = new BufferGeometry().setIndex([0, 0, 0]);
  geometry.index!.name = vertices.name;
  fields.forEach(({ name, size, offset }, i) => {
    geometry.setAttribute(i ? name : 'position', new InterleavedBufferAttribute(vertices, size, offset));
  });
  return geometry;
}
