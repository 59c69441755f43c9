import type { GLTF, JSONDocument, Primitive } from '@gltf-transform/core';
import { Matrix3, Vector2 } from 'three';
import { ensure } from '../../arrays.js';
import type { Texture, Vec3 } from '../../model.js';
import type { Source } from '../../source.js';
import { imageOf } from '../shared/textures.js';
import { elementsOf } from './accessors.js';
import { decodePath, load } from './container.js';

/** What the viewer shows of a material. */
export interface Paint {
  tint?: Vec3;
  texture?: Texture;
  /** The attribute that has the texture's coordinates, and what is to be done to them. */
  uvAttribute?: string;
  uvMatrix?: Matrix3;
}

interface Glossy {
  diffuseFactor?: number[];
  diffuseTexture?: GLTF.ITextureInfo;
}

interface UvTransform {
  offset?: [number, number];
  rotation?: number;
  scale?: [number, number];
  texCoord?: number;
}

/** By OpenGL's numbers. */
const WRAPPINGS: Record<number, GPUAddressMode> = { 33071: 'clamp-to-edge', 33648: 'mirror-repeat' };
const NEAREST = 9728;

/** Gives a function that finds the paint of a material by its index. Images are read when a primitive first uses them. */
export function readPaints({ json, resources }: JSONDocument, source: Source): (material?: number) => Paint {
  const images = new Map<number, Blob | undefined>();
  const textures = new Map<number, Texture | undefined>();

  function readImage(index: number): Blob | undefined {
    const { uri, bufferView = -1, name = `number ${index}` } = json.images?.[index] ?? {};
    if (uri) return imageOf(uri.startsWith('data:') ? name : decodePath(uri), load(uri, source), source.warn);
    const { buffer = -1, byteOffset = 0, byteLength = 0 } = json.bufferViews?.[bufferView] ?? {};
    const data = resources[json.buffers?.[buffer]?.uri ?? ''] ?? new Uint8Array();
    return imageOf(name, data.subarray(byteOffset, byteOffset + byteLength), source.warn);
  }

  function readTexture(index: number): Texture | undefined {
    const { source: plain, sampler = -1, extensions = {} } = json.textures?.[index] ?? {};
    // Extensions offer the image in other formats.
    const at = plain ?? (Object.values(extensions)[0] as { source?: number } | undefined)?.source ?? index;
    const image = ensure(images, at, () => readImage(at));
    const { wrapS = 0, wrapT = 0, magFilter } = json.samplers?.[sampler] ?? {};
    const [addressModeU, addressModeV] = [wrapS, wrapT].map((mode) => WRAPPINGS[mode] ?? 'repeat');
    return (
      image && {
        image,
        sampler: { addressModeU, addressModeV, magFilter: magFilter === NEAREST ? 'nearest' : 'linear' },
      }
    );
  }

  return (material) => {
    if (material === undefined) return {};
    const { pbrMetallicRoughness: metallic, extensions } = json.materials![material];
    const glossy = extensions?.KHR_materials_pbrSpecularGlossiness as Glossy | undefined;
    const [red = 1, green = 1, blue = 1] = (glossy?.diffuseFactor ?? metallic?.baseColorFactor ?? []).filter(
      Number.isFinite,
    );
    const tint: Vec3 = [red, green, blue];
    const use = glossy?.diffuseTexture ?? metallic?.baseColorTexture;
    if (!use) return { tint };
    const transform = use.extensions?.KHR_texture_transform as UvTransform | undefined;
    return {
      tint,
      texture: ensure(textures, use.index, () => readTexture(use.index)),
      uvAttribute: `TEXCOORD_${transform?.texCoord ?? use.texCoord ?? 0}`,
      uvMatrix: transform && matrixOf(transform),
    };
  };
}

/** Scales, turns and moves, in that order. With v downwards, an angle turns anticlockwise in the image. */
function matrixOf({ offset: [u, v] = [0, 0], rotation = 0, scale: [width, height] = [1, 1] }: UvTransform): Matrix3 {
  const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
  return new Matrix3(width * cos, height * sin, u, -width * sin, height * cos, v, 0, 0, 1);
}

/** The primitive's coordinates in the paint's texture, if it has both. */
export function uvsOf(primitive: Primitive, { texture, uvAttribute, uvMatrix }: Paint): ArrayLike<number> | undefined {
  const accessor = texture && primitive.getAttribute(uvAttribute!);
  if (!accessor) return undefined;
  if (!uvMatrix) return elementsOf(accessor, 2);
  const uvs = Float32Array.from(elementsOf(accessor, 2));
  const uv = new Vector2();
  for (let i = 0; i < uvs.length; i += 2) uv.fromArray(uvs, i).applyMatrix3(uvMatrix).toArray(uvs, i);
  return uvs;
}
