// Turns caps into as few draws as their materials allow. The stencil or a mask then confines each to its cap.
import { type Material, Matrix3, Matrix4, type Node, type Object3D, Vector3 } from 'three/webgpu';
import { cached } from '../../base/cached.js';
import { writeColor } from '../cuts/copies.js';
import type { Instance } from '../cuts/instance.js';
import type { Call } from '../renderer/calls.js';
import type { Drawing, Driver } from '../renderer/driver.js';
import { type Field, floats, Layout, type StandIn } from '../renderer/stand-ins.js';
import { viewAs } from '../shapes/attributes.js';
import { fieldsOf, type Shape } from '../shapes/shape.js';
import type { Cap, Look } from './cap.js';
import { mapToAverage, TINT, UV_SAMPLES } from './looks.js';
import { samplesOf, typicalOf } from './samples.js';

/** A colour that only the caps of one instance have. It is never black. */
export const ID = floats('clipId', 3);
const COMMON = [floats('position', 3), floats('normal', 3), ID, TINT];
const CoverVertex = { position: 0, normal: 3, id: 6, tint: 9, words: 13 };

/** One draw of caps that look alike. */
export interface Cover extends Drawing {
  readonly call: Call;
  readonly look: Look;
}

/** The vertices of covers, and what they take from the geometry of the solid. */
interface Format {
  readonly layout: Layout;
  readonly typical: readonly Field[];
  readonly sampled?: Field;
}

const ids = new WeakMap<Instance, number>();
let idCount = 0;

function writeId(instance: Instance, into: Float32Array, at: number): void {
  const id = cached(ids, instance, () => (idCount++ % (2 ** 24 - 1)) + 1);
  for (let k = 0; k < 3; k++) into[at + k] = (Math.floor(id / 256 ** k) % 256) / 255;
}

/** Nodes may read the object, or positions in its space. */
const readsObject = (material: Material): boolean => Object.values(material).some((value?: Node) => value?.isNode);

export class Covers {
  /** By the shape, then the texture coordinates that are sampled. */
  readonly #formats = new WeakMap<Shape, Map<string | undefined, Format>>();

  constructor(readonly driver: Driver) {}

  of(caps: readonly Cap[]): Cover[] {
    const groups = new Map<StandIn, Map<string, Cap[]>>();
    const readers = new Map<Material, boolean>();
    const contexts: unknown[] = [];
    for (const cap of caps) {
      const { call, look, instance, space } = cap;
      const placer = cached(readers, look.material, () => readsObject(look.material)) ? instance.owner.object : space;
      const alike = cached(groups, this.standInFor(placer, instance, look), () => new Map<string, Cap[]>());
      if (!contexts.includes(call.clipping)) contexts.push(call.clipping);
      cached(alike, `${look.kind} ${look.material.id} ${contexts.indexOf(call.clipping)}`, (): Cap[] => []).push(cap);
    }
    return [...groups].flatMap(([standIn, alike]) => [...alike.values()].map((each) => this.#coverOf(standIn, each)));
  }

  /** A stand-in that lies where `placer` does, and is lit and seen as the instance's object is. */
  standInFor(placer: Object3D, { owner: { object }, shape }: Instance, look: Look): StandIn {
    const { receiveShadow, layers } = object;
    const standIn = this.driver.standIns.of(placer, `cover ${receiveShadow} ${layers.mask}`, [
      this.#formatOf(shape, look).layout,
    ]);
    standIn.layers = Object.assign(Object.create(layers), { mask: layers.mask });
    return Object.assign(standIn, { receiveShadow, frustumCulled: false });
  }

  #formatOf(shape: Shape, { kind, material }: Look): Format {
    const map = kind === 'own' ? mapToAverage(material) : undefined;
    const uvName = map ? `uv${map.channel || ''}` : undefined;
    return cached(
      cached(this.#formats, shape, () => new Map()),
      uvName,
      () => {
        const typical = fieldsOf(shape.sources[0].range).filter(({ name }) => name !== 'position' && name !== 'normal');
        const sampled = typical.find(({ name }) => name === uvName);
        return { layout: new Layout([...COMMON, ...typical, ...(map ? UV_SAMPLES : [])]), typical, sampled };
      },
    );
  }

  #coverOf(standIn: StandIn, caps: Cap[]): Cover {
    const [{ call, look, instance, plane }] = caps;
    const { words } = this.#formatOf(instance.shape, look).layout;
    const vertexCount = caps.reduce((sum, { cover }) => sum + 3 * (cover.length - 2), 0);
    const vertices = new Float32Array(vertexCount * words);
    const fromWorld = standIn.matrixWorld.clone().invert();
    const normal = plane.normal.clone().applyNormalMatrix(new Matrix3().getNormalMatrix(fromWorld));
    const [matrix, point] = [new Matrix4(), new Vector3()];
    let at = 0;
    for (const cap of caps) {
      const first = at;
      normal.toArray(vertices, first + CoverVertex.normal);
      this.#writeConstants(cap, vertices.subarray(first, first + words));
      matrix.multiplyMatrices(fromWorld, cap.space.matrixWorld);
      // The corners must go round as they do in the cap's space, or three.js would turn the normal.
      const corners = matrix.determinant() < 0 ? cap.cover.toReversed() : cap.cover;
      for (let i = 2; i < corners.length; i++) {
        for (const corner of [0, i - 1, i]) {
          vertices.copyWithin(at, first, first + words);
          point
            .copy(corners[corner])
            .applyMatrix4(matrix)
            .toArray(vertices, at + CoverVertex.position);
          at += words;
        }
      }
    }
    const slice = this.driver.queue.upload(vertices);
    const commands: Cover['commands'] = (pass) => {
      pass.setVertexBuffer(0, ...slice);
      pass.draw(vertexCount);
    };
    return { call: { ...call, passId: null }, look, standIn, commands };
  }

  /** What all vertices of a cap have in common. */
  #writeConstants({ instance, look }: Cap, vertex: Float32Array): void {
    const { owner, copy, shape } = instance;
    const { typical, sampled } = this.#formatOf(shape, look);
    writeId(instance, vertex, CoverVertex.id);
    writeColor(owner.copies, copy, vertex, CoverVertex.tint);
    let at = CoverVertex.words;
    for (const field of typical) {
      viewAs('uint32', vertex).set(viewAs('uint32', typicalOf(shape, field)), at);
      at += field.size;
    }
    if (sampled) vertex.set(samplesOf(shape, { ...sampled, size: 2 }), at);
  }
}
