import { isArrayOf } from '../base/check.js';
import { renumber } from '../base/primitives.js';
import { pointAt, type Vector } from '../base/vector.js';
import type { Topology } from '../mesh/types.js';
import { checkFinite, checkGeometry, reverseWinding } from './geometry.js';
import { GlbContainer } from './glb-container.js';
import { labelsOf } from './labels.js';
import { placementOf } from './space.js';
import type { GeometryExportOptions, GeometryInput } from './types.js';

const MODES: Record<Topology, number> = { 'point-list': 0, 'line-list': 1, 'triangle-list': 4 };

/** Colours closer than this are the same in any image: interpolating a constant may change its last bits. */
const SAME_COLOR = 1e-5;

interface Attribute {
  data: Float32Array;
  size: number;
}

/**
 * Writes a binary glTF with a node for each part that is not empty. The attributes `normal` and `color` (linear rgb or
 * rgba) are kept. The translation of `model` stays in the nodes' matrices, in full precision.
 */
export function toGlb(geometry: GeometryInput, options: GeometryExportOptions = {}): Uint8Array<ArrayBuffer> {
  const { topology = 'triangle-list' } = options;
  const parts = checkGeometry('toGlb', geometry, topology);
  const normals = attributeOf(geometry, 'normal', [3]);
  const colors = attributeOf(geometry, 'color', [3, 4]);
  const labelOf = labelsOf('toGlb', options);
  // A node's matrix may not shear, so all but the translation goes into the vertices.
  const { linear, normal, translation, mirrored } = placementOf('toGlb', options.model);
  const matrix = translation.some(Boolean) ? [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, ...translation, 1] : undefined;
  const indices = mirrored && topology === 'triangle-list' ? reverseWinding(geometry.indices) : geometry.indices;

  const container = new GlbContainer();
  const [nodes, meshes, materials]: object[][] = [[], [], []];
  const scratch = new Uint32Array(geometry.positions.length / 3);
  parts.forEach(({ first, count, capCount = 0 }, part) => {
    if (count === 0) return;
    const { name, color } = labelOf(part);
    const renumbered = new Uint32Array(count);
    const vertices = renumber(indices.subarray(first, first + count), renumbered, scratch);
    for (const vertex of vertices) scratch[vertex] = 0;
    const add = (size: number, valueOf: (vertex: number, index: number) => ArrayLike<number>): number => {
      const values = new Float32Array(size * vertices.length);
      vertices.forEach((vertex, i) => values.set(valueOf(vertex, i), size * i));
      checkFinite('toGlb', 'the result of model × positions', values);
      return container.addAttribute(values, size);
    };

    // glTF multiplies vertex colours by the material's, so a part gets one or the other. Caps have none of their own.
    const surface = renumbered.subarray(0, count - capCount).reduce((end, index) => Math.max(end, index + 1), 0);
    const painted = colors && vertices.some((vertex, i) => i < surface && !matches(colorAt(colors, vertex), color));
    const capColor = [...color, 1].slice(0, colors?.size);
    const attributes = {
      POSITION: add(3, (vertex) => linear(pointAt(geometry.positions, 3 * vertex))),
      NORMAL: normals && add(3, (vertex) => normal(pointAt(normals.data, 3 * vertex)) ?? [0, 0, 1]),
      COLOR_0: painted
        ? add(colors.size, (vertex, i) => (i < surface ? colorAt(colors, vertex) : capColor))
        : undefined,
    };
    const baseColorFactor = painted ? undefined : [...color, 1];
    const index = nodes.length;
    nodes.push({ name, mesh: index, matrix });
    materials.push({ name, pbrMetallicRoughness: { baseColorFactor, metallicFactor: 0, roughnessFactor: 0.6 } });
    meshes.push({
      name,
      primitives: [{ attributes, indices: container.addIndices(renumbered), material: index, mode: MODES[topology] }],
    });
  });

  const asset = { version: '2.0', generator: 'webgpu-clip' };
  const scenes = [{ name: options.name, nodes: [...nodes.keys()] }];
  return container.pack({ asset, scene: 0, scenes, nodes, meshes, materials });
}

function attributeOf({ attributes, positions }: GeometryInput, name: string, sizes: number[]): Attribute | undefined {
  const data = attributes?.[name];
  // Integers are numbers of things, whatever their name, and glTF has no attributes of 32-bit integers.
  if (!data || isArrayOf(data, 'Uint32Array') || isArrayOf(data, 'Int32Array') || positions.length === 0)
    return undefined;
  const size = data.length / (positions.length / 3);
  const argument = `geometry.attributes.${name}`;
  if (!sizes.includes(size))
    throw new RangeError(`toGlb: ${argument} must have ${sizes.join(' or ')} numbers a vertex`);
  checkFinite('toGlb', argument, data);
  return { data, size };
}

/** Clamped, as glTF demands. */
function colorAt({ data, size }: Attribute, vertex: number): number[] {
  const color: number[] = [];
  for (let i = 0; i < size; i++) color.push(Math.min(Math.max(data[size * vertex + i], 0), 1));
  return color;
}

const matches = (rgba: number[], rgb: Vector): boolean =>
  rgba.every((value, i) => Math.abs(value - (rgb[i] ?? 1)) < SAME_COLOR);
