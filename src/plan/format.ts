import { checkChoice } from '../base/check.js';
import type { Field, MeshFormat } from '../mesh/input.js';
import type { CutOptions } from './types.js';

/** The form of a cut's output. */
export interface CutFormat {
  /** Indices a primitive. */
  readonly arity: number;
  readonly hasFlatAttributes: boolean;
  /** Whether it records contours. */
  readonly sections: boolean;
  readonly space: 'object' | 'clip';
  /** Whether it is of an assembly, whose vertices stay in their parts' space. */
  readonly isInstanced: boolean;
  /** Whether mirrored instances are wound the other way. */
  readonly turnsMirrored: boolean;
  /** Whether its vertices are in clip space. */
  readonly transforms: boolean;
  /** The words of a vertex, and its position and attributes within those. */
  readonly stride: number;
  readonly fields: readonly Field[];
}

export function formatOfCut(mesh: MeshFormat, options: CutOptions, isInstanced: boolean): CutFormat {
  const { space = 'object', sections = false, keepWinding } = options;
  checkChoice('createCut: space', space, ['object', 'clip']);
  const [position, ...attributes] = mesh.fields;
  const transforms = space === 'clip' && !isInstanced;
  if (!transforms && position.size === 4) throw new TypeError("createCut: homogeneous positions need space 'clip'");
  const grown = transforms ? 4 - position.size : 0;
  return {
    arity: mesh.arity,
    hasFlatAttributes: attributes.some(({ flat }) => flat),
    sections: sections && mesh.arity === 3,
    space,
    isInstanced,
    turnsMirrored: mesh.arity === 3 && !keepWinding,
    transforms,
    stride: mesh.stride + grown,
    fields: [
      { ...position, size: position.size + grown },
      ...attributes.map((field) => ({ ...field, offset: field.offset + grown })),
    ],
  };
}

export function vertexLayoutOf({ stride, fields }: CutFormat): GPUVertexBufferLayout {
  const attributes = fields.map(({ offset, size, type }, shaderLocation) => ({
    shaderLocation,
    offset: offset * 4,
    format: (size > 1 ? `${type}x${size}` : type) as GPUVertexFormat,
  }));
  return { arrayStride: stride * 4, attributes };
}
