import { type Box3, type Material, type Matrix4, type Plane, Vector3 } from 'three/webgpu';
import { MAX_USER_PLANES } from '../../../wgsl/lib/sizes.wgsl?layout';
import { checkChoice, checkFinite } from '../../base/check.js';
import type { EncodeOptions } from '../../planes/types.js';
import type { ClipOptions } from '../types.js';

export type Settings = Required<Omit<ClipOptions, 'signal'>>;

/** The rounding of a point that was computed in doubles, relative to its size, with room to spare. */
const NOISE = 2 ** -40;
/** The same in floats. */
const FLOAT_NOISE = 2 ** -18;

export type Remains = 'all' | 'none' | 'some';

const equationOf = ({ normal, constant }: Plane): number[] => [normal.x, normal.y, normal.z, constant];

export const isCapChoice = (value: unknown): value is boolean | Material =>
  typeof value === 'boolean' || !!(value as Material | undefined)?.isMaterial;

export function checkSettings({ planes, clipIntersection, caps }: Settings): void {
  if (!Array.isArray(planes)) throw new TypeError('clip: planes must be an array of THREE.Plane');
  if (planes.length > MAX_USER_PLANES) {
    throw new RangeError(`clip: planes has ${planes.length} entries, but the limit is ${MAX_USER_PLANES}`);
  }
  for (const [i, plane] of planes.entries()) {
    if (!plane?.isPlane) throw new TypeError(`clip: planes[${i}] is not a THREE.Plane`);
    checkFinite(`clip: planes[${i}]`, equationOf(plane));
  }
  checkChoice('clip: clipIntersection', clipIntersection, [false, true]);
  if (typeof caps !== 'function' && !isCapChoice(caps)) {
    throw new TypeError('clip: caps must be a boolean or a material, or a function that gives one');
  }
}

/** A clipping's settings at one moment, in the clipper's terms: it keeps the inside of a convex region, or all else. */
export class Region {
  readonly keepOutside: boolean;
  /** Positive inside. */
  readonly planes: Plane[];
  /** The same, but positive on the side that their caps face. */
  readonly capPlanes: Plane[];
  readonly #equations: number[][];

  constructor(settings: Settings) {
    checkSettings(settings);
    const negated = (plane: Plane): Plane => plane.clone().negate();
    this.keepOutside = settings.clipIntersection && settings.planes.length > 0;
    this.capPlanes = settings.planes.map(negated);
    this.planes = this.keepOutside ? this.capPlanes : this.capPlanes.map(negated);
    this.#equations = this.planes.map(equationOf);
  }

  encodeOptions(model: Matrix4): EncodeOptions {
    return { planes: this.#equations, model: model.elements, keep: this.keepOutside ? 'outside' : 'inside' };
  }

  /** How much remains of a box that `matrix` places. It is 'some' wherever rounding could matter. */
  remainsOf(box: Box3, matrix: Matrix4): Remains {
    const centre = box.getCenter(new Vector3());
    const half = box
      .getSize(new Vector3())
      .multiplyScalar(0.5)
      .addScalar(FLOAT_NOISE * (centre.length() + box.min.distanceTo(box.max)));
    const axes = [0, 1, 2].map((k) =>
      new Vector3().setFromMatrixColumn(matrix, k).multiplyScalar(half.getComponent(k)),
    );
    centre.applyMatrix4(matrix);
    let inside = true;
    for (const plane of this.planes) {
      const radius = axes.reduce((sum, axis) => sum + Math.abs(axis.dot(plane.normal)), 0);
      const distance = plane.distanceToPoint(centre);
      if (distance < -radius) return this.keepOutside ? 'all' : 'none';
      inside &&= distance >= radius;
    }
    return !inside ? 'some' : this.keepOutside ? 'none' : 'all';
  }

  /** Whether a point is inside, the boundary included. The plane `on`, which it is known to lie in, is not asked. */
  contains(point: Vector3, on?: number): boolean {
    return this.planes.every(
      (plane, i) => i === on || plane.distanceToPoint(point) >= -NOISE * point.length() * plane.normal.length(),
    );
  }

  keeps(point: Vector3): boolean {
    return this.contains(point) !== this.keepOutside;
  }
}
