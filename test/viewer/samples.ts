// Files for the browser tests, written as text.
import { BoxGeometry } from 'three';

/** A tube along z, of 32 sides. */
export function tubeObj(inner, outer) {
  const rings = [
    [outer, -1],
    [outer, 1],
    [inner, 1],
    [inner, -1],
  ];
  const sides = [...Array(32).keys()];
  const vertex = (ring, side) => (ring % 4) * 32 + (side % 32) + 1;
  return rings
    .flatMap(([radius, z]) =>
      sides.map(
        (side) => `v ${radius * Math.cos((side * Math.PI) / 16)} ${radius * Math.sin((side * Math.PI) / 16)} ${z}`,
      ),
    )
    .concat(
      rings.flatMap((_, ring) =>
        sides.map(
          (side) =>
            `f ${vertex(ring, side)} ${vertex(ring, side + 1)} ${vertex(ring + 1, side + 1)} ${vertex(ring + 1, side)}`,
        ),
      ),
    )
    .join('\n');
}

const dataUri = (type, array) =>
  `data:${type};base64,${Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString('base64')}`;

/**
 * A glTF whose one mesh is a unit cube about the origin, or a point. The cube's faces are shared out evenly among the
 * materials, in the order +x, −x, +y, −y, +z, −z. Texture 0 is `png`.
 */
export function gltfOf({
  nodes = [{ mesh: 0 }],
  roots = [...nodes.keys()],
  materials = [{}],
  mode = 'cube',
  segments = 1,
  png,
}) {
  const { position, uv } = new BoxGeometry(1, 1, 1, segments, segments, segments).toNonIndexed().attributes;
  const arrays = [position.array, uv.array.map((value, index) => (index % 2 ? 1 - value : value))];
  const count = mode === 'point' ? 1 : position.count / materials.length;
  return JSON.stringify({
    asset: { version: '2.0' },
    scenes: [{ nodes: roots }],
    nodes,
    meshes: [
      {
        primitives: materials.map((_, material) => ({
          attributes: { POSITION: 2 * material, TEXCOORD_0: 2 * material + 1 },
          material,
          mode: mode === 'point' ? 0 : 4,
        })),
      },
    ],
    materials: materials.map((pbrMetallicRoughness) => ({ pbrMetallicRoughness })),
    accessors: materials.flatMap((_, material) =>
      [3, 2].map((size, bufferView) => ({
        bufferView,
        byteOffset: 4 * size * count * material,
        componentType: 5126,
        type: `VEC${size}`,
        count,
      })),
    ),
    bufferViews: arrays.map(({ byteLength }, buffer) => ({ buffer, byteLength })),
    buffers: arrays.map((array) => ({ byteLength: array.byteLength, uri: dataUri('application/octet-stream', array) })),
    ...(png && { textures: [{ source: 0 }], images: [{ uri: dataUri('image/png', png) }] }),
  });
}

/** A unit cube whose faces across x are one group, and the others another. */
export const PATCHED_CUBE = `mtllib patches.mtl
${[0, 1].flatMap((x) => [0, 1].flatMap((y) => [0, 1].map((z) => `v ${x} ${y} ${z}`))).join('\n')}
g ends
usemtl red
f 1 2 4 3
f 5 7 8 6
g sides
usemtl green
f 1 5 6 2
f 3 4 8 7
f 1 3 7 5
f 2 6 8 4
`;
