// What is changed in a material to draw caps with it.
import {
  attribute,
  cameraFar,
  cameraNear,
  context,
  depth,
  diffuseColor,
  materialNormal,
  materialReference,
  positionView,
  subBuild,
  varying,
  vec4,
  viewZToLogarithmicDepth,
  viewZToOrthographicDepth,
} from 'three/tsl';
import {
  Color,
  DoubleSide,
  type Material,
  type MeshStandardNodeMaterial,
  type Node,
  type NodeBuilder,
  type WebGPURenderer,
} from 'three/webgpu';
import { quirks } from '../renderer/internals.js';
import { floats } from '../renderer/stand-ins.js';
import type { Changes } from '../renderer/variants.js';
import { SAMPLE_COUNT } from './samples.js';

/** The colour of the copy that a cap belongs to. */
export const TINT = floats('clipTint', 4);
/** Texture coordinates on a cap's solid, two in each. */
export const UV_SAMPLES = Array.from({ length: SAMPLE_COUNT / 2 }, (_, i) => floats(`clipUvs${i}`, 4));

/** A cap is drawn this much nearer: a share of the depth that it spans in a pixel, and steps of the depth buffer. */
const BIAS = { slope: 0.25, steps: 4, floatSteps: 16 };
const DEPTH_STEP = 2 ** -24;

/** These tell of the surface at one place. A cap would have all over what one point of the surface has. */
const OF_THE_SURFACE = ['alphaMap', 'aoMap', 'bumpMap', 'clearcoatNormalMap', 'emissiveMap', 'lightMap', 'normalMap'];

let meanColor: Node | undefined;

/** The material's colour times the mean of its map over the solid. */
function createMeanColor(): Node {
  const uvs = UV_SAMPLES.map(({ name }) => attribute<'vec4'>(name, 'vec4')).flatMap((pair) => [pair.xy, pair.zw]);
  const texels = uvs.map(
    (uv) => (context(materialReference('map', 'texture'), { getUV: () => uv }) as unknown as Node<'vec4'>).rgb,
  );
  const mean = texels.reduce((sum, texel) => sum.add(texel)).div(SAMPLE_COUNT);
  return vec4(varying(mean).mul(materialReference('color', 'color') as unknown as Node<'vec3'>), 1);
}

/** The map whose mean is the colour of a material's caps. */
export function mapToAverage(material: Material): MeshStandardNodeMaterial['map'] | undefined {
  const { map, colorNode } = material as MeshStandardNodeMaterial;
  return colorNode ? undefined : map;
}

/** Makes the material of a mesh show what is inside it. */
export function inside(material: Material): Changes {
  const own = material as MeshStandardNodeMaterial;
  const dark = new Color(0);
  const properties = {
    ...Object.fromEntries(OF_THE_SURFACE.map((name) => [name, null])),
    get emissive() {
      return own.emissiveMap ? dark : own.emissive;
    },
  };
  if (mapToAverage(material)) Object.assign(properties, { colorNode: (meanColor ??= createMeanColor()) });
  return {
    properties,
    after: {
      // The material's `normalNode` is read only later, when its properties are its own again.
      setupPosition: (builder) =>
        void Object.assign(builder.context as object, {
          setupNormal: () => subBuild(materialNormal, 'NORMAL', 'vec3'),
        }),
      setupDiffuseColor: () => {
        if (!/Normal/.test(material.type)) diffuseColor.mulAssign(attribute<'vec4'>(TINT.name, 'vec4'));
      },
    },
  };
}

/** Which caps to draw is decided by their planes, not by their winding. */
export const COVERING: Changes = {
  properties: { side: DoubleSide, forceSinglePass: true, allowOverride: false, wireframe: false },
};

/** A polygon offset does nothing to a depth that the fragment shader writes. */
function writeNearerDepth({ renderer, camera, material }: NodeBuilder): void {
  if (!renderer.logarithmicDepthBuffer || Reflect.get(material, 'depthNode')) return;
  const convert = camera && 'isOrthographicCamera' in camera ? viewZToOrthographicDepth : viewZToLogarithmicDepth;
  const own = (convert(positionView.z, cameraNear, cameraFar) as Node<'float'>).toVar();
  depth.assign(own.sub(own.fwidth().mul(BIAS.slope)).sub(2 * BIAS.steps * DEPTH_STEP)).toStack();
}

/** Lets a cap hide any face that lies in its plane. */
export function inFront({ reversedDepthBuffer }: WebGPURenderer): Changes {
  const sign = reversedDepthBuffer && quirks.offsetIgnoresReversedDepth ? 1 : -1;
  const polygonOffsetUnits = sign * (reversedDepthBuffer ? BIAS.floatSteps : BIAS.steps);
  return {
    properties: { polygonOffset: true, polygonOffsetFactor: sign * BIAS.slope, polygonOffsetUnits },
    after: { setupDepth: writeNearerDepth },
  };
}
