import { Logger, WebIO, type Document, type GLTF, type JSONDocument } from '@gltf-transform/core';
import {
  EXTMeshGPUInstancing,
  EXTMeshoptCompression,
  KHRAccessorFloat64,
  KHRDracoMeshCompression,
  KHRMeshQuantization,
} from '@gltf-transform/extensions';
import type { Source } from '../../source.js';
import { checkStructure } from './checks.js';

const EXTENSIONS = [
  EXTMeshGPUInstancing,
  EXTMeshoptCompression,
  KHRAccessorFloat64,
  KHRDracoMeshCompression,
  KHRMeshQuantization,
];

/** Extensions whose names show that they change neither the shape nor its place. */
const COSMETIC = /^[A-Z]+_(materials?|textures?|lights?|techniques?|xmp|structural_metadata|\w+_features)(_|$)/;

/** Those that `materials.ts` reads. */
const PAINTED = /^(KHR_texture_transform|KHR_materials_pbrSpecularGlossiness|EXT_texture_(webp|avif))$/;

/** Decodes the geometry. The rest is withheld, so that a broken texture or animation cannot stop the file from opening. */
export async function decode(file: JSONDocument, source: Source): Promise<Document> {
  const { json } = file;
  checkExtensions(json, source);
  checkStructure(file);
  if (json.animations?.length) source.warn('Animations are not played.');
  const geometry = { ...json, images: [], textures: [], animations: [], materials: json.materials?.map(() => ({})) };

  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT)).registerExtensions(EXTENSIONS);
  if (json.extensionsUsed?.includes(KHRDracoMeshCompression.EXTENSION_NAME)) {
    const { default: createDecoder } = await import('draco3dgltf/draco_decoder_gltf_nodejs.js');
    const url = source.wasm.draco;
    io.registerDependencies({ 'draco3d.decoder': await createDecoder(url ? { locateFile: () => url } : {}) });
  }
  if (json.extensionsUsed?.includes(EXTMeshoptCompression.EXTENSION_NAME)) {
    const { MeshoptDecoder } = await import('meshoptimizer/decoder');
    await MeshoptDecoder.ready;
    io.registerDependencies({ 'meshopt.decoder': MeshoptDecoder });
  }
  return io.readJSON({ ...file, json: geometry }).catch((cause: Error) => {
    throw new Error(`damaged: its geometry could not be decoded (${cause.message})`, { cause });
  });
}

function checkExtensions(json: GLTF.IGLTF, { warn }: Source): void {
  const { extensionsRequired = [], extensionsUsed = [] } = json;
  json.extensionsUsed = [...new Set([...extensionsUsed, ...extensionsRequired])];
  json.extensionsRequired = [];
  for (const name of json.extensionsUsed) {
    if (PAINTED.test(name) || EXTENSIONS.some((extension) => extension.EXTENSION_NAME === name)) continue;
    if (!extensionsRequired.includes(name)) {
      if (!COSMETIC.test(name)) warn(`The extension ${name} was ignored.`);
    } else if (COSMETIC.test(name) || concernsLooksOnly(name, json))
      warn(`The extension ${name} was ignored. It does not affect the shape.`);
    else throw new Error(`it needs the extension ${name}, which is not supported`);
  }
}

/** Whether an extension is used, and nowhere that the shape comes from. */
function concernsLooksOnly(name: string, json: GLTF.IGLTF): boolean {
  const occursIn = (...lists: unknown[]): boolean => JSON.stringify(lists).includes(`${JSON.stringify(name)}:`);
  return (
    occursIn(json.materials, json.textures, json.images, json.samplers, json.cameras, json.animations) &&
    !occursIn(json.scenes, json.nodes, json.skins, json.meshes, json.accessors, json.bufferViews, json.buffers)
  );
}
