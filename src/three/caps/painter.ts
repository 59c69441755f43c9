import {
  BackSide,
  type Camera,
  FrontSide,
  type Material,
  Mesh,
  NodeMaterial,
  type Plane,
  VSMShadowMap,
} from 'three/webgpu';
import { cached } from '../../base/cached.js';
import type { Instance } from '../cuts/instance.js';
import { type Call, isOwnMaterial, shownMaterial } from '../renderer/calls.js';
import type { Driver } from '../renderer/driver.js';
import type { Pass } from '../renderer/internals.js';
import { type Cap, layersOf, type Look } from './cap.js';
import { type Cover, Covers } from './covers.js';
import { COVERING, inFront, inside, mapToAverage } from './looks.js';
import { type CoveredLayer, Masks, type Reach } from './masks.js';
import { Stencil, WHERE_WOUND } from './stencil.js';

/** How covers are confined to their caps: by the stencil of the pass, or by a mask. */
type Confinement = 'stencil' | Reach;

/** Draws caps through three.js's own materials, so that they are lit, shadowed and fogged like the rest. */
export class CapPainter {
  readonly masks: Masks;
  readonly #shadow = Object.assign(new NodeMaterial(), { name: 'webgpu-clip cap shadow', fog: false });
  readonly #stencil: Stencil;
  readonly #covers: Covers;
  /** Places what is only compiled. */
  readonly #anywhere = new Mesh();
  readonly #masksToCompile = new Map<Camera, CoveredLayer[]>();

  constructor(readonly driver: Driver) {
    this.#stencil = new Stencil(driver);
    this.#covers = new Covers(driver);
    this.masks = new Masks(driver, this.#stencil);
  }

  /** How the pass of a call draws caps that are otherwise in `material`. */
  lookFor(call: Call, material: Material, kind: 'own' | 'given'): Look {
    const shown = shownMaterial(call);
    if ('isShadowPassMaterial' in shown) {
      // Except for VSM, three.js puts the backs of one-sided surfaces in a shadow map, so that lit ones get no acne.
      const side =
        call.material.shadowSide ?? (this.driver.renderer.shadowMap.type === VSMShadowMap ? FrontSide : BackSide);
      return { material: this.#shadow, kind: 'shadow', fromBehind: side !== FrontSide };
    }
    if (isOwnMaterial(call.object, shown)) return { material, kind, fromBehind: false };
    return { material: shown, kind: 'effect', fromBehind: shown.side === BackSide };
  }

  /**
   * Draws caps in the open pass. With `queried`, they count in the occlusion query of their call's object. They then go
   * through a mask, as the fans in a stencil would count too.
   */
  paint(pass: Pass, caps: readonly Cap[], queried = false): void {
    const confinement = this.#confinementIn(pass, queried);
    // An effect may draw an object besides its own material, and so its caps too.
    for (const ofEffects of [true, false]) {
      const byPlane = new Map<Plane, Cap[]>();
      for (const cap of caps)
        if ((cap.look.kind === 'effect') === ofEffects) cached(byPlane, cap.plane, (): Cap[] => []).push(cap);
      for (const inPlane of byPlane.values()) {
        const { call } = inPlane[0];
        const layers = layersOf(inPlane).map((layer) => ({ ...layer[0], covers: this.#covers.of(layer) }));
        if (confinement !== 'stencil') this.masks.add(pass, call.camera, layers);
        this.#drawLayers(call, layers, confinement, queried);
      }
    }
  }

  /** Within `compileAsync`, asks for the pipelines that an instance's caps may need. */
  compile(pass: Pass, call: Call, instance: Instance, look: Look): void {
    const confinement = this.#confinementIn(pass, !!call.object.occlusionTest);
    const standIn = this.#covers.standInFor(this.#anywhere, instance, look);
    const commands = (): void => {};
    const layer = { space: this.#anywhere, fans: commands, covers: [{ call, look, standIn, commands }] };
    this.#drawLayers(call, [layer, { ...layer }], confinement, false);
    if (confinement !== 'stencil')
      cached(this.#masksToCompile, call.camera, (): CoveredLayer[] => [{ ...layer }]).push(layer);
  }

  async compileMasks(): Promise<void> {
    const wanted = [...this.#masksToCompile];
    this.#masksToCompile.clear();
    for (const [camera, layers] of wanted) await this.masks.compile(camera, layers);
  }

  /** Frees the GPU's memory. The painter can be used again. */
  dispose(): void {
    for (const part of [this.#stencil, this.#shadow, this.masks]) part.dispose();
  }

  #confinementIn(pass: Pass, queried: boolean): Confinement {
    const { renderer } = this.driver;
    if (pass.stencil && !queried) return 'stencil';
    return (renderer.getRenderTarget() ?? renderer).samples > 1 ? 'multisampled' : 'sharp';
  }

  #drawLayers(call: Call, layers: CoveredLayer[], confinement: Confinement, queried: boolean): void {
    const draw = (covers: readonly Cover[]): void => {
      for (const cover of covers) {
        const material = this.#materialFor(cover.look, confinement);
        this.driver.drawInstead({ ...cover.call, material }, { ...cover, queried: queried ? call.object : undefined });
      }
    };
    if (confinement === 'stencil')
      this.#stencil.fill(
        call,
        layers.map((layer) => ({ ...layer, cover: () => draw(layer.covers) })),
      );
    else for (const { covers } of layers) draw(covers);
  }

  #materialFor({ material, kind }: Look, confinement: Confinement): Material {
    const name = `${kind} cap, ${confinement}, ${!mapToAverage(material)}`;
    return this.driver.variants.of(material, name, () => [
      COVERING,
      ...(kind === 'own' ? [inside(material)] : []),
      ...(kind === 'shadow' ? [] : [inFront(this.driver.renderer)]),
      confinement === 'stencil' ? { properties: WHERE_WOUND } : this.masks.whereMasked(confinement),
    ]);
  }
}
