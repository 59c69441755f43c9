// One cap is four draws. The contour's fans count its winding number in the stencil, front faces up and back faces
// down. The plane's face is covered where that is not zero, and the fans set it to zero again.
import {
  DecrementWrapStencilOp,
  BackSide,
  DoubleSide,
  FrontSide,
  IncrementWrapStencilOp,
  KeepStencilOp,
  type Material,
  NodeMaterial,
  NotEqualStencilFunc,
  type Side,
  type StencilOp,
  ZeroStencilOp,
} from 'three/webgpu';
import { Draw, Draws, Face } from '../../section/layout.js';
import type { CapBuffers } from '../../section/stage.js';
import type { Commands } from '../internals.js';

/** Draws with a material, as some object in some pass. */
export type Brush = (material: Material, commands: Commands) => void;

/** The cap of one body in one plane. */
export interface Cap {
  readonly fans: Commands;
  readonly face: Commands;
}

export function capOf({ fans, faces, draws }: CapBuffers, plane: number): Cap {
  const drawing =
    (vertices: GPUBuffer, word: number): Commands =>
    (encoder) => {
      encoder.setVertexBuffer(0, vertices);
      encoder.drawIndirect(draws, word * 4);
    };
  // A mesh of one part is capped in one round.
  return {
    fans: drawing(fans, Draws.fans + plane * Draw.words),
    face: drawing(faces, Draws.faces + plane * Face.words + Face.fill),
  };
}

/** The state of a material that covers a face. */
export const WHERE_WOUND: Partial<Material> = {
  stencilWrite: true,
  stencilFunc: NotEqualStencilFunc,
  stencilRef: 0,
  stencilFuncMask: 0xff,
  stencilFail: KeepStencilOp,
  stencilZFail: KeepStencilOp,
  stencilZPass: KeepStencilOp,
};

const marker = (side: Side, stencilZPass: StencilOp): Material =>
  Object.assign(new NodeMaterial(), {
    name: 'webgpu-clip cap stencil',
    side,
    stencilZPass,
    stencilWrite: true,
    colorWrite: false,
    depthTest: false,
    depthWrite: false,
    allowOverride: false,
    fog: false,
  });

export class Stencil {
  readonly #up = marker(FrontSide, IncrementWrapStencilOp);
  readonly #down = marker(BackSide, DecrementWrapStencilOp);
  readonly #clear = marker(DoubleSide, ZeroStencilOp);

  /** `cover` must have the state `WHERE_WOUND`. */
  fill({ fans, face }: Cap, cover: Material, brush: Brush): void {
    brush(this.#up, fans);
    brush(this.#down, fans);
    brush(cover, face);
    brush(this.#clear, fans);
  }

  dispose(): void {
    for (const material of [this.#up, this.#down, this.#clear]) material.dispose();
  }
}
