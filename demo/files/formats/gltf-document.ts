import { Logger, WebIO, type Document, type GLTF, type JSONDocument } from '@gltf-transform/core';
import {
  EXTMeshGPUInstancing,
  EXTMeshoptCompression,
  KHRAccessorFloat64,
  KHRDracoMeshCompression,
  KHRMeshQuantization,
} from '@gltf-transform/extensions';
import type { Source } from '../source.js';
import { checkStructure } from './gltf-checks.js';

const EXTENSIONS = [
  EXTMeshGPUInstancing,
  EXTMeshoptCompression,
  KHRAccessorFloat64,
  KHRDracoMeshCompression,
  KHRMeshQuantization,
];

/** Extensions that change neither the shape nor its place, so that a file can do without them even if it says not. */
const COSMETIC = /^[A-Z]+_(materials?|textures?|lights?|techniques|xmp|structural_metadata|\w+_features)(_|$)/;

/** Decodes the geometry, with a base colour for each material. Changes `json`. */
export async function decode(file: JSONDocument, source: Source): Promise<Document> {
  const { json } = file;
  checkExtensions(json, source);
  checkStructure(file);
  keepGeometry(json, source);

  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT)).registerExtensions(EXTENSIONS);
  if (json.extensionsUsed?.includes(KHRDracoMeshCompression.EXTENSION_NAME)) {
    const { default: createDecoder } = await import('draco3dgltf/draco_decoder_gltf_nodejs.js');
    const { dracoUrl } = source;
    io.registerDependencies({ 'draco3d.decoder': await createDecoder(dracoUrl ? { locateFile: () => dracoUrl } : {}) });
  }
  if (json.extensionsUsed?.includes(EXTMeshoptCompression.EXTENSION_NAME)) {
    const { MeshoptDecoder } = await import('meshoptimizer/decoder');
    await MeshoptDecoder.ready;
    io.registerDependencies({ 'meshopt.decoder': MeshoptDecoder });
  }
  return io.readJSON(file).catch((cause: Error) => {
    throw new Error(`damaged: its geometry could not be decoded (${cause.message})`, { cause });
  });
}

function checkExtensions(json: GLTF.IGLTF, { warn }: Source): void {
  const { extensionsRequired = [], extensionsUsed = [] } = json;
  json.extensionsUsed = [...new Set([...extensionsUsed, ...extensionsRequired])];
  json.extensionsRequired = [];
  for (const name of json.extensionsUsed) {
    if (COSMETIC.test(name) || EXTENSIONS.some((extension) => extension.EXTENSION_NAME === name)) continue;
    if (extensionsRequired.includes(name)) throw new Error(`it needs the extension ${name}, which is not supported`);
    warn(`The extension ${name} was ignored.`);
  }
}

/** Removes what is not shown, so that a missing texture or a broken animation cannot stop the file from opening. */
function keepGeometry(json: GLTF.IGLTF, { warn }: Source): void {
  if (json.textures?.length) warn('Textures are not shown.');
  if (json.animations?.length) warn('Animations are not played.');
  json.images = json.textures = json.animations = [];
  json.materials = json.materials?.map(({ pbrMetallicRoughness, extensions }) => {
    const glossy = extensions?.KHR_materials_pbrSpecularGlossiness as { diffuseFactor?: number[] } | undefined;
    return {
      pbrMetallicRoughness: { baseColorFactor: glossy?.diffuseFactor ?? pbrMetallicRoughness?.baseColorFactor },
    };
  });
}
