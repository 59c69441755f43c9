import type { Occt, OcctMesh, OcctNode, OcctResult } from 'occt-import-js';
import { Matrix4 } from 'three';
import { METRES_PER, type Unit } from '../../model.js';
import { listNames } from '../../select.js';
import { NONE, type Body, type Piece, type Source } from '../../source.js';
import { quote } from '../shared/text.js';

/** A part or an assembly, with the indices of its own meshes. */
export type Tree = OcctNode;

/** What Open CASCADE calls a shape that has no name. */
const NAMELESS = /^(SOLID|COMPSOLID|SHELL|FACE|COMPOUND|Open CASCADE STEP translator .*|=>\[.*\])$/;

/**
 * Has Open CASCADE read and mesh a file, in millimetres.
 * @param external The files that it refers to for its parts. Open CASCADE leaves those out without a word.
 */
export async function tessellate(method: keyof Occt, external: string[], source: Source): Promise<OcctResult> {
  const url = source.wasm.occt;
  // Imported apart, so that the site has it in a file of its own, which its licence lets users replace.
  const occt = await import('occt-import-js')
    .then(({ default: load }) => load({ ...(url && { locateFile: () => url }), print() {}, printErr() {} }))
    .catch((cause) => {
      throw new Error('its reader could not be loaded', { cause });
    });
  source.progress(0.1);
  let result: OcctResult;
  try {
    result = occt[method](source.bytes, null);
  } catch (cause) {
    throw new Error('damaged, or too large for the memory: the reader gave up on it', { cause });
  }

  const isEmpty = !result.success || result.meshes.every(({ index }) => index.array.length === 0);
  const elsewhere = `in other files (${listNames(external)})`;
  if (isEmpty && external.length > 0)
    throw new Error(`its parts are ${elsewhere}; open those without it, or export the assembly as one file`);
  if (!result.success) throw new Error('damaged, or without any shape: the reader could make nothing of it');
  if (isEmpty) throw new Error('it holds no solids or surfaces');
  if (external.length > 0) source.warn(`Some of its parts are ${elsewhere}, and were left out.`);
  return result;
}

/** Each node is a body, and so is each mesh of a node that has several. */
export function toBodies(root: Tree, meshes: OcctMesh[], unit: Unit, source: Source): Body[] {
  const scale = METRES_PER.mm / METRES_PER[unit];
  const matrix = new Matrix4().makeScale(scale, scale, scale);
  const bodies: Body[] = [];

  function add(node: Tree, parent: Body | undefined): void {
    const own = node.meshes.map((index) => meshes[index]);
    const isPart = own.length === 1 && node.children.length === 0;
    const name = node.name.replace(NAMELESS, '') || (isPart ? own[0].name.replace(NAMELESS, '') : '');
    const body: Body = { name, parent, placements: [] };
    bodies.push(body);
    own.forEach((mesh, i) => {
      const placements = [{ shape: [toPiece(mesh, name, source)], matrix }];
      const given = mesh.name.replace(NAMELESS, '');
      if (isPart) body.placements = placements;
      else
        bodies.push({ name: given && given !== name ? given : name && `${name} ${i + 1}`, parent: body, placements });
    });
    for (const child of node.children) add(child, body);
  }
  for (const node of root.children) add(node, undefined);
  return bodies;
}

/** A face's own colour goes before that of the mesh. */
function toPiece({ attributes, index, color, brep_faces: faces }: OcctMesh, name: string, source: Source): Piece {
  const indices = Uint32Array.from(index.array);
  const faceOf = new Uint32Array(indices.length).fill(NONE);
  faces.forEach(({ first, last }, face) => {
    if (last < first)
      source.leaveOut('Faces that could not be meshed', () => `one of ${name ? quote(name) : 'a part'}`);
    faceOf.fill(face, 3 * first, 3 * (last + 1));
  });
  return {
    topology: 'triangle-list',
    positions: { values: Float64Array.from(attributes.position.array), indices },
    normals: attributes.normal && { values: Float32Array.from(attributes.normal.array), indices },
    colors: { values: Float32Array.from(faces.flatMap((face) => face.color ?? [NaN, NaN, NaN])), indices: faceOf },
    fallback: color,
  };
}
