import { Color, SRGBColorSpace } from 'three';
import type { Topology } from 'webgpu-clip';
import { ensure, groupBy } from '../arrays.js';
import type { Model, Texture, Vec3 } from '../model.js';
import { findSolids } from '../solids/find.js';
import { CORNERS, type Body } from '../source.js';
import { bake, type Baked } from './bake.js';
import { framesOf, type Frame, type FramedShape } from './frames.js';
import { Hierarchy } from './hierarchy.js';
import { pack, type PlacedSolid } from './pack.js';

/** A piece in its frame. */
interface Patch extends Baked {
  topology: Topology;
  shape: FramedShape;
}

/** Makes a model of bodies. At least one of them must have geometry. */
export function assemble(
  bodies: Body[],
  header: Pick<Model, 'name' | 'up' | 'unit'>,
  progress: (fraction: number) => void = () => {},
): Model {
  const warnings: string[] = [];
  const { origin, frames } = framesOf(bodies, header.unit, (message) => warnings.push(message));
  const hierarchy = new Hierarchy(bodies);
  const solids = bakeFrames(frames, progress).flatMap((patches, index) =>
    groupPatches(patches).map((solid) => ({
      topology: solid[0].topology,
      patches: solid,
      copies: frames[index].matrices.map((matrix, copy) => ({
        matrix,
        body: hierarchy.ownerAmong(solid.map(({ shape }) => shape.bodies[copy])),
      })),
    })),
  );

  const { nodes, storeys, nodeOf } = hierarchy.list(header.up === 'y' ? origin.y : origin.z);
  const textures = new Map<Texture, number>();
  const meshes = (Object.keys(CORNERS) as Topology[]).flatMap((topology) => {
    const placed = solids
      .filter((solid) => solid.topology === topology)
      .map(({ patches, copies }): PlacedSolid => ({
        patches,
        copies: copies.map(({ matrix, body }) => ({ matrix, node: nodeOf.get(body)! })),
      }));
    return placed.length > 0 ? [pack(topology, placed, textures)] : [];
  });
  return { ...header, origin: origin.toArray(), meshes, nodes, storeys, textures: [...textures.keys()], warnings };
}

function bakeFrames(frames: Frame[], progress: (fraction: number) => void): Patch[][] {
  const pieces = frames.flatMap(({ shapes }) => shapes.flatMap((shape) => shape.pieces));
  const total = pieces.reduce((sum, { positions }) => sum + positions.indices.length, 0);
  const palette = new Map<string | Body, Vec3>();
  let done = 0;
  return frames.map(({ shapes, offset }) =>
    shapes.flatMap((shape) => {
      const [body] = shape.bodies;
      const color = ensure(palette, body.class ?? body, () => paletteColor(palette.size));
      return shape.pieces.map((piece) => {
        const baked = bake(piece, shape.matrix, offset, color, (corners) => progress((done + corners) / total));
        done += baked.indices.length;
        return { ...baked, topology: piece.topology, shape };
      });
    }),
  );
}

/** Muted colours for what has none: steel blue first, then hues a golden angle apart. */
function paletteColor(index: number): Vec3 {
  const { r, g, b } = new Color().setHSL(0.59 + 0.382 * index, 0.24, 0.68, SRGBColorSpace);
  return [r, g, b];
}

/** Triangles go together where they bound one solid, and lines and points where they are of one shape. */
function groupPatches(patches: Patch[]): Patch[][] {
  return groupBy(patches, ({ topology }) => topology).flatMap((alike) => {
    if (alike[0].topology !== 'triangle-list') return groupBy(alike, ({ shape }) => shape);
    // An element of a building is a whole by itself, whatever it meets.
    const families = groupBy(alike, ({ shape }) => shape.bodies[0].class && shape.bodies[0]);
    return families.flatMap((family) => findSolids(family));
  });
}
