// The CPU's side of a skinned or morphed mesh: what wgsl/three/pose.wgsl reads, and a box that holds the result.
import { Box3, Matrix4, type Mesh, type SkinnedMesh, Vector3 } from 'three/webgpu';
import { Pose, PosedVertex, RestVertex } from '../../../wgsl/three/pose.wgsl?layout';
import { checkFinite } from '../../base/check.js';
import { readRows } from './attributes.js';

const MORPHED = ['position', 'normal', 'color'] as const;
export const POSED = [...MORPHED, 'tangent'] as const;
const VEC4 = 4;
const MAT4 = 16;
/** The box takes a vertex to lie between where its bones would each put it. Weights in bytes are this far from that. */
const WEIGHT_TOLERANCE = 1 / 64;

const [matrix, box, point] = [new Matrix4(), new Box3(), new Vector3()];

export class Rig {
  /** `RestVertex` structs. */
  readonly rest: Float32Array;
  readonly offsets: Float32Array;
  /** A `Pose` struct, and the bones' matrices, as of the last `follow`. */
  readonly pose: Float32Array;
  readonly bones: Float32Array;
  /** For each bone, the vertices that it moves. A mesh without bones has one, which stays put. */
  readonly #boneBoxes: Box3[];
  /** For each target, how far it moves a vertex at most. */
  readonly #reaches: number[];
  #weightError = 0;

  /** `vertices` are those of the mesh's geometry that are wanted, and they go to `firstVertex` of the result. */
  constructor(
    readonly mesh: Mesh & Partial<Pick<SkinnedMesh, 'skeleton' | 'bindMatrix' | 'bindMatrixInverse'>>,
    readonly vertices: Uint32Array,
    firstVertex: number,
  ) {
    const { attributes, morphAttributes } = mesh.geometry;
    this.rest = new Float32Array(vertices.length * RestVertex.words);
    const readRest = (name: string, offset: number): void =>
      attributes[name] && readRows(attributes[name], vertices, VEC4, this.rest.subarray(offset), RestVertex.words);
    for (const name of POSED) readRest(name, RestVertex.vertex + PosedVertex[name]);
    if (mesh.skeleton) {
      readRest('skinIndex', RestVertex.joints);
      readRest('skinWeight', RestVertex.weights);
    }

    const morphedFields = MORPHED.findLastIndex((name) => morphAttributes[name]) + 1;
    const targetCount = morphedFields && morphAttributes[MORPHED[morphedFields - 1]]!.length;
    this.offsets = this.#readOffsets(targetCount, morphedFields);
    this.#reaches = Array.from({ length: targetCount }, (_, target) => this.#reachOf(target, morphedFields));
    this.pose = new Float32Array(Pose.influences + Math.max(targetCount, 1));
    const words = new Uint32Array(this.pose.buffer);
    words[Pose.firstVertex] = firstVertex;
    words[Pose.targetCount] = targetCount;
    words[Pose.morphedFields] = morphedFields;

    this.#boneBoxes = Array.from({ length: mesh.skeleton?.bones.length ?? 1 }, () => new Box3());
    this.bones = new Float32Array(Math.max(this.#boneBoxes.length, 1) * MAT4);
    this.#fitBoneBoxes();
  }

  /** Takes the mesh's pose as it is now, and grows `bounds` to hold it. Returns whether it has changed. */
  follow(bounds: Box3): boolean {
    const { skeleton, bindMatrix, bindMatrixInverse, morphTargetInfluences } = this.mesh;
    let changed = false;
    const store = (array: Float32Array, at: number, value: number): void => {
      changed ||= array[at] !== Math.fround(value);
      array[at] = value;
    };
    let reach = 0;
    this.#reaches.forEach((most, target) => {
      const influence = morphTargetInfluences?.[target] ?? 0;
      store(this.pose, Pose.influences + target, influence);
      reach += Math.abs(influence) * most;
    });
    this.#boneBoxes.forEach((boneBox, bone) => {
      if (boneBox.isEmpty()) return;
      matrix.identity();
      if (skeleton) {
        // Not `skeleton.update()`, which would lose three.js the previous frame's matrices.
        matrix.multiplyMatrices(bindMatrixInverse!, skeleton.bones[bone]?.matrixWorld ?? matrix);
        matrix.multiply(skeleton.boneInverses[bone]).multiply(bindMatrix!);
      }
      matrix.elements.forEach((value, k) => store(this.bones, bone * MAT4 + k, value));
      box.copy(boneBox).expandByScalar(reach).applyMatrix4(matrix);
      bounds.union(box.expandByScalar(this.#weightError * Math.max(box.min.length(), box.max.length())));
    });
    checkFinite('the matrices of its bones', this.bones);
    checkFinite('morphTargetInfluences', this.pose.subarray(Pose.influences));
    return changed;
  }

  #readOffsets(targetCount: number, morphedFields: number): Float32Array {
    const { morphAttributes, morphTargetsRelative } = this.mesh.geometry;
    const { vertices, rest } = this;
    const stride = morphedFields * VEC4;
    const offsets = new Float32Array(Math.max(targetCount * vertices.length * stride, VEC4));
    MORPHED.forEach((name, field) =>
      morphAttributes[name]?.slice(0, targetCount).forEach((attribute, target) => {
        const own = offsets.subarray(target * vertices.length * stride + field * VEC4);
        readRows(attribute, vertices, VEC4, own, stride);
        for (let i = 0; i < vertices.length && !morphTargetsRelative; i++) {
          const at = i * RestVertex.words + RestVertex.vertex + PosedVertex[name];
          for (let k = 0; k < attribute.itemSize; k++) own[i * stride + k] -= rest[at + k];
        }
      }),
    );
    return offsets;
  }

  #reachOf(target: number, morphedFields: number): number {
    let reach = 0;
    for (let i = 0, count = this.vertices.length; i < count; i++) {
      reach = Math.max(reach, point.fromArray(this.offsets, (target * count + i) * morphedFields * VEC4).length());
    }
    return reach;
  }

  #fitBoneBoxes(): void {
    for (let at = 0; at < this.rest.length; at += RestVertex.words) {
      point.fromArray(this.rest, at + RestVertex.vertex + PosedVertex.position);
      if (!this.mesh.skeleton) {
        this.#boneBoxes[0].expandByPoint(point);
        continue;
      }
      let sum = 0;
      for (let k = 0; k < VEC4; k++) {
        const [joint, weight] = [this.rest[at + RestVertex.joints + k], this.rest[at + RestVertex.weights + k]];
        if (!weight) continue;
        if (!this.#boneBoxes[joint]) throw new RangeError(`skinIndex has ${joint}, but there is no such bone`);
        this.#boneBoxes[joint].expandByPoint(point);
        sum += weight;
      }
      this.#weightError = Math.max(this.#weightError, Math.abs(sum - 1));
    }
    if (!(this.#weightError <= WEIGHT_TOLERANCE)) throw new RangeError('its skin weights do not add up to 1');
  }
}
