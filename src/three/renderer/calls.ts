import type {
  BufferGeometry,
  Camera,
  ClippingGroup,
  GeometryGroup,
  LightsNode,
  Line,
  Material,
  Mesh,
  NodeMaterial,
  Object3D,
  Points,
  Scene,
} from 'three/webgpu';

export type Drawable = Mesh | Line | Points;

/** What three.js makes of the `ClippingGroup`s above an object. */
export interface ClippingContext {
  getGroupContext(group: ClippingGroup): ClippingContext;
}

/** The arguments of `renderer.renderObject`, by name. */
export interface Call {
  readonly object: Object3D;
  readonly scene: Scene;
  readonly camera: Camera;
  readonly geometry: BufferGeometry;
  readonly material: Material;
  readonly group: GeometryGroup | null;
  readonly lights: LightsNode;
  readonly clipping?: ClippingContext | null;
  readonly passId?: string | null;
}

export const isDrawable = (object: Object3D): object is Drawable =>
  ['isMesh', 'isLine', 'isPoints', 'isSprite'].some((flag) => flag in object);

export const describe = ({ type, name }: Object3D): string => (name ? `${type} "${name}"` : type);

/** The material that a call is drawn with in the end. */
export const shownMaterial = ({ material, scene }: Call): Material =>
  (material.allowOverride && scene.overrideMaterial) || material;

/** False for the material of an effect, such as an outline pass. */
export function isOwnMaterial(object: Object3D, material: Material): boolean {
  const own = (object as Drawable).material;
  return Array.isArray(own) ? own.includes(material) : own === material;
}

/** Whether what a material draws looks the same whenever it is drawn. */
export function ignoresOrder(material: Material): boolean {
  const { transmission, transmissionNode, backdropNode } = material as NodeMaterial & Record<string, unknown>;
  const showsWhatIsBehind = material.transparent || transmission || transmissionNode || backdropNode;
  return material.depthTest && material.depthWrite && !showsWhatIsBehind;
}
