import {
  BackSide,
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
import type { MeshCut } from '../../cut.js';
import { CapVertex } from '../../section/layout.js';
import type { Body } from '../bodies.js';
import { type Call, placeholderFor, render } from '../calls.js';
import { drawnBy, type Pass } from '../internals.js';
import type { Region } from '../region.js';
import { groupsOf } from '../spans.js';
import { inState, Looks } from './looks.js';
import { Masks } from './masks.js';
import { type Brush, capOf, Stencil, WHERE_WOUND } from './stencil.js';

/** Which caps to draw is decided by their planes, as the faces are not wound to face out. */
const COVERS: Partial<Material> = { side: DoubleSide, forceSinglePass: true, allowOverride: false };
/** A cap hides a face of the mesh that lies in its plane. */
const IN_FRONT: Partial<Material> = { polygonOffset: true, polygonOffsetFactor: -0.25, polygonOffsetUnits: -4 };
/** The object's own callbacks are for its surface. */
const SILENT = { onBeforeRender(): void {}, onAfterRender(): void {} };

function isFacing(plane: Plane, camera: Camera): boolean {
  const { matrixWorld, isOrthographicCamera } = camera as OrthographicCamera;
  if (isOrthographicCamera) return plane.normal.dot(new Vector3().setFromMatrixColumn(matrixWorld, 2)) > 0;
  return plane.distanceToPoint(new Vector3().setFromMatrixPosition(matrixWorld)) > 0;
}

/** Draws caps through three.js's own materials, so that they are lit, shadowed and fogged like the rest. */
export class CapPainter {
  readonly #placeholder = placeholderFor([{ name: 'position', offset: CapVertex.position, size: 3 }], CapVertex.words);
  readonly #stencil = new Stencil();
  readonly #looks = new Looks();
  readonly #shadow = Object.assign(new NodeMaterial(), { name: 'webgpu-clip cap shadow', fog: false });
  readonly #masks: Masks;

  constructor(readonly renderer: WebGPURenderer) {
    this.#masks = new Masks(renderer, this.#stencil, this.#placeholder);
  }

  /** Draws the caps of a body into the pass in which `call` drew some of its surface. */
  paint(pass: Pass, call: Call, body: Body, cut: MeshCut, region: Region): void {
    const { view, output } = cut.latest('clip');
    const [cover, fromBehind] = this.#coverFor(call, body);
    const geometry = this.#placeholder;
    const own = { ...call, geometry, object: body.solid.standIn(geometry, SILENT), passId: null };
    const brush: Brush = (material, commands) => render(this.renderer, { ...own, material, group: drawnBy(commands) });
    const state = {
      ...COVERS,
      ...(cover !== this.#shadow && IN_FRONT),
      ...(pass.stencil ? WHERE_WOUND : { maskNode: this.#masks.test }),
    };

    view.planeIds.forEach((id, plane) => {
      if (isFacing(region.capPlane(id), call.camera) === fromBehind) return;
      const cap = capOf(output.contourPasses!, plane);
      if (!pass.stencil) this.#masks.add(pass, own, cap);
      inState(cover, state, () => (pass.stencil ? this.#stencil.fill(cap, cover, brush) : brush(cover, cap.face)));
    });
  }

  /** Must be called before a pass is submitted. */
  finish(pass: Pass): void {
    this.#masks.finish(pass);
  }

  /** Frees the GPU's memory. The painter can be used again. */
  dispose(): void {
    for (const part of [this.#placeholder, this.#stencil, this.#looks, this.#shadow, this.#masks]) part.dispose();
  }

  /** The material of the caps, and whether this pass draws the backs of surfaces. */
  #coverFor({ object, scene, material }: Call, { owner }: Body): [Material, boolean] {
    const override = material.allowOverride ? scene.overrideMaterial : null;
    if (override && 'isShadowPassMaterial' in override) {
      // But for VSM, three.js puts the backs of one-sided surfaces in a shadow map, so that lit ones get no acne.
      const side = material.shadowSide ?? (this.renderer.shadowMap.type === VSMShadowMap ? FrontSide : BackSide);
      return [this.#shadow, side !== FrontSide];
    }
    // An effect, such as an outline pass, draws everything with a material of its own.
    const effect = override ?? ([Reflect.get(object, 'material')].flat().includes(material) ? null : material);
    if (effect) return [effect, effect.side === BackSide];
    const { caps } = owner.settings;
    return [typeof caps === 'object' ? caps : this.#looks.like(groupsOf(owner.object)[0][1]), false];
  }
}
