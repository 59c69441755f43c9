import {
  type ArrayCamera,
  BackSide,
  type BufferGeometry,
  type Camera,
  DoubleSide,
  FrontSide,
  type Material,
  NodeMaterial,
  type OrthographicCamera,
  type Plane,
  Vector3,
  VSMShadowMap,
  type WebGPURenderer,
} from 'three/webgpu';
import { cached } from '../../base/cached.js';
import type { MeshCut } from '../../core/cut.js';
import { CapVertex } from '../../../wgsl/lib/cap_vertex.wgsl?layout';
import { type Call, placeholderFor } from '../calls.js';
import type { Cutout } from '../cutout.js';
import type { Pass } from '../internals.js';
import type { Region } from '../region.js';
import { groupsOf } from '../spans.js';
import { Looks } from './looks.js';
import { Masks } from './masks.js';
import { type Cap, Stencil } from './stencil.js';

/** A solid that is cut, and a call that drew some of its surface. */
export interface CapJob {
  readonly call: Call;
  readonly solid: Cutout;
  readonly cut: MeshCut;
  readonly region: Region;
}

const POSITION = { name: 'position', offset: CapVertex.position, size: 3 };
/** Which caps to draw is decided by their planes, as the faces are not wound to face out. */
const COVERS: Partial<Material> = { side: DoubleSide, forceSinglePass: true, allowOverride: false };
/** A cap hides a face of the mesh that lies in its plane. */
const IN_FRONT: Partial<Material> = { polygonOffset: true, polygonOffsetFactor: -1, polygonOffsetUnits: -4 };
/** The object's own callbacks are for its surface. */
const SILENT = { onBeforeRender(): void {}, onAfterRender(): void {} };

function isFacing(plane: Plane, camera: Camera): boolean {
  const { matrixWorld, isOrthographicCamera } = camera as OrthographicCamera;
  if (isOrthographicCamera) return plane.normal.dot(new Vector3().setFromMatrixColumn(matrixWorld, 2)) > 0;
  return plane.distanceToPoint(new Vector3().setFromMatrixPosition(matrixWorld)) > 0;
}

/** Draws caps through three.js's own materials, so that they are lit, shadowed and fogged like the rest. */
export class CapPainter {
  readonly #looks = new Looks();
  readonly #shadow = Object.assign(new NodeMaterial(), { name: 'webgpu-clip cap shadow', fog: false });
  readonly #stencil: Stencil;
  readonly #masks: Masks;
  #placeholder?: BufferGeometry;

  constructor(readonly renderer: WebGPURenderer) {
    this.#stencil = new Stencil(renderer);
    this.#masks = new Masks(renderer, this.#stencil);
  }

  /** Where solids overlap the smaller shows, as a bolt should in the block around it. */
  paint(pass: Pass, jobs: CapJob[]): void {
    const byPlane = new Map<Plane, Cap[]>();
    for (const job of jobs.sort((a, b) => a.solid.size - b.solid.size)) {
      for (const [plane, cap] of this.#capsOf(job)) cached(byPlane, plane, (): Cap[] => []).push(cap);
    }
    for (const caps of byPlane.values()) {
      if (pass.stencil) this.#stencil.fill(caps);
      else this.#masks.fill(pass, caps);
    }
  }

  /** Must be called before a pass is submitted. */
  finish(pass: Pass): void {
    this.#masks.finish(pass);
  }

  /** Frees the GPU's memory. The painter can be used again. */
  dispose(): void {
    for (const part of [this.#stencil, this.#looks, this.#shadow, this.#masks, this.#placeholder]) part?.dispose();
    this.#placeholder = undefined;
  }

  /** Those of a solid's caps that turn the side to the camera that this pass draws. */
  *#capsOf(job: CapJob): Generator<[Plane, Cap]> {
    const { view, output } = job.cut.latest('clip');
    const [material, fromBehind] = this.#materialFor(job);
    const geometry = (this.#placeholder ??= placeholderFor([POSITION], CapVertex.words));
    const call = { ...job.call, object: job.solid.standIn(geometry, SILENT), geometry, material, passId: null };
    const state = material === this.#shadow ? COVERS : { ...COVERS, ...IN_FRONT };
    const cameras = (call.camera as ArrayCamera).cameras ?? [call.camera];
    for (const [plane, id] of view.planeIds.entries()) {
      const outward = job.region.capPlanes[id];
      const shows = cameras.some((camera) => isFacing(outward, camera) !== fromBehind);
      if (shows) yield [outward, { call, state, buffers: output.contourPasses!, plane }];
    }
  }

  /** The material of the caps, and whether this pass draws the backs of surfaces. */
  #materialFor({ call: { object, scene, material }, solid, region }: CapJob): [Material, boolean] {
    const override = material.allowOverride ? scene.overrideMaterial : null;
    if (override && 'isShadowPassMaterial' in override) {
      // Except for VSM, three.js puts the backs of one-sided surfaces in a shadow map, so that lit ones get no acne.
      const side = material.shadowSide ?? (this.renderer.shadowMap.type === VSMShadowMap ? FrontSide : BackSide);
      return [this.#shadow, side !== FrontSide];
    }
    // An effect, such as an outline pass, draws everything with a material of its own.
    const effect = override ?? ([Reflect.get(object, 'material')].flat().includes(material) ? null : material);
    if (effect) return [effect, effect.side === BackSide];
    const { caps } = region;
    return [typeof caps === 'object' ? caps : this.#looks.like(groupsOf(solid.object)[0][1]), false];
  }
}
