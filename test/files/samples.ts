// One tetrahedron in every format.
import { Document, NodeIO } from '@gltf-transform/core';
import { ALL_EXTENSIONS } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { MeshoptEncoder } from 'meshoptimizer';

export const VERTICES = [
  [0, 0, 0],
  [1.5, 0, 0],
  [0, 2, 0],
  [0, 0, 4],
];
export const FACES = [
  [0, 2, 1],
  [0, 1, 3],
  [0, 3, 2],
  [1, 2, 3],
];
export const CORNERS = FACES.flat().map((index) => VERTICES[index]);
export const VOLUME = 2;

/** The start of an image, which is all that the readers look at. */
export const PNG = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');

export const text = (...lines) => `${lines.flat(Infinity).join('\n')}\n`;

export const obj = (vertices = VERTICES, faces = FACES) =>
  text(
    vertices.map((vertex) => `v ${vertex.join(' ')}`),
    faces.map((face) => `f ${face.map((index) => index + 1).join(' ')}`),
  );

export function textStl(vertices = VERTICES, name = 'tetra', faces = FACES) {
  const facet = (face) => face.map((index) => `vertex ${vertices[index].join(' ')}`);
  return text(
    `solid ${name}`,
    faces.map((face) => ['facet normal 0 0 0', 'outer loop', facet(face), 'endloop', 'endfacet']),
    `endsolid ${name}`,
  );
}

export function binaryStl({ header = '', attribute = 0, vertices = VERTICES } = {}) {
  const bytes = Buffer.alloc(84 + 50 * FACES.length);
  bytes.write(header, 'latin1');
  bytes.writeUInt32LE(FACES.length, 80);
  FACES.forEach((face, i) => {
    face.flatMap((index) => vertices[index]).forEach((value, j) => bytes.writeFloatLE(value, 96 + 50 * i + 4 * j));
    bytes.writeUInt16LE(attribute, 132 + 50 * i);
  });
  return bytes;
}

const plyHeader = (format, type, vertices, faces) =>
  text(
    ['ply', `format ${format} 1.0`, `element vertex ${vertices.length}`],
    ['x', 'y', 'z'].map((axis) => `property ${type} ${axis}`),
    [`element face ${faces.length}`, 'property list uchar int vertex_indices', 'end_header'],
  );

export const textPly = (vertices = VERTICES, faces = FACES) =>
  plyHeader('ascii', 'float', vertices, faces) +
  text(
    vertices.map((vertex) => vertex.join(' ')),
    faces.map((face) => [face.length, ...face].join(' ')),
  );

export function binaryPly({ big = false, lineEnd = '\n', vertices = VERTICES, faces = FACES } = {}) {
  const header = plyHeader(`binary_${big ? 'big' : 'little'}_endian`, 'double', vertices, faces);
  const points = Buffer.from(Float64Array.from(vertices.flat()).buffer);
  const lists = faces.map((face) => Buffer.from(Int32Array.from(face).buffer));
  return Buffer.concat([
    Buffer.from(header.replaceAll('\n', lineEnd)),
    big ? points.swap64() : points,
    ...lists.flatMap((face) => [Buffer.of(3), big ? face.swap32() : face]),
  ]);
}

/** A glTF document with the tetrahedron, and its pieces to change. */
export function gltfScene() {
  const document = new Document();
  const buffer = document.createBuffer().setURI('tetra.bin');
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', accessor('VEC3', Float32Array.from(VERTICES.flat())))
    .setIndices(accessor('SCALAR', Uint16Array.from(FACES.flat())));
  const mesh = document.createMesh('tetra').addPrimitive(primitive);
  const node = document.createNode().setMesh(mesh);
  const scene = document.createScene().addChild(node);
  return { document, accessor, primitive, mesh, node, scene };
}

export async function glb(document = gltfScene().document) {
  await MeshoptEncoder.ready;
  const encoders = { 'draco3d.encoder': await draco.createEncoderModule(), 'meshopt.encoder': MeshoptEncoder };
  return new NodeIO().registerExtensions(ALL_EXTENSIONS).registerDependencies(encoders).writeBinary(document);
}

/** The tetrahedron as a .gltf and a .bin, after `edit` has changed the JSON. */
export async function gltfFiles(edit = (json) => json) {
  const { json, resources } = await new NodeIO().writeJSON(gltfScene().document);
  edit(json);
  return { 'a.gltf': JSON.stringify(json, null, 1), ...resources };
}
