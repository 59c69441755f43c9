// An InstancedMesh or a BatchedMesh draws many copies of its shapes. This gives both one form.
import {
  type BatchedMesh,
  type DataTexture,
  type GeometryGroup,
  type InstancedMesh,
  MathUtils,
  type Object3D,
} from 'three/webgpu';

export interface Copies {
  /** No copy has this number or a greater. It changes seldom. */
  readonly capacity: number;
  /** 16 numbers for each, into the object's space. */
  readonly matrices: ArrayLike<number>;
  /** Of a BatchedMesh, the ranges of its geometries. The copies of an InstancedMesh all show one. */
  readonly ranges?: readonly GeometryGroup[];
  /** `colorSize` numbers for each. */
  readonly colors?: ArrayLike<number>;
  readonly colorSize: number;
  /** Its place in `ranges`. */
  rangeOf(copy: number): number;
  isShown(copy: number): boolean;
}

/** What a BatchedMesh has no public way to list. */
interface BatchInternals {
  readonly _instanceInfo: { active: boolean; visible: boolean; geometryIndex: number }[];
  readonly _geometryInfo: (GeometryGroup & { active: boolean })[];
  readonly _matricesTexture: DataTexture;
  readonly _colorsTexture: DataTexture | null;
}

const ofInstancedMesh = ({ count, instanceMatrix, instanceColor }: InstancedMesh): Copies => ({
  capacity: Math.min(MathUtils.ceilPowerOfTwo(Math.max(count, 1)), instanceMatrix.count),
  matrices: instanceMatrix.array,
  colors: instanceColor?.array,
  colorSize: instanceColor?.itemSize ?? 0,
  rangeOf: () => 0,
  isShown: (copy) => copy < count,
});

const ofBatchedMesh = ({ _instanceInfo, _geometryInfo, _matricesTexture, _colorsTexture }: BatchInternals): Copies => ({
  capacity: _instanceInfo.length,
  matrices: _matricesTexture.image.data!,
  ranges: _geometryInfo.map(({ active, start, count }) => ({ start, count: active ? count : 0 })),
  colors: _colorsTexture?.image.data ?? undefined,
  colorSize: 4,
  rangeOf: (copy) => Math.min(_instanceInfo[copy].geometryIndex, _geometryInfo.length - 1),
  isShown: (copy) => _instanceInfo[copy].active && _instanceInfo[copy].visible,
});

/** The copies as they are now. Undefined for any other object. */
export function copiesOf(object: Object3D): Copies | undefined {
  if ((object as InstancedMesh).isInstancedMesh) return ofInstancedMesh(object as InstancedMesh);
  if ((object as BatchedMesh).isBatchedMesh) return ofBatchedMesh(object as unknown as BatchInternals);
}

/** Writes a copy's colour, with alpha. It is white if the object has none. */
export function writeColor(copies: Copies | undefined, copy: number, into: Float32Array | number[], at: number): void {
  const size = copies?.colors ? copies.colorSize : 0;
  for (let k = 0; k < 4; k++) into[at + k] = k < size ? copies!.colors![copy * size + k] : 1;
}
