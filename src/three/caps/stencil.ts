// The stencil's part in drawing the caps that lie in one plane. For each layer in turn:
//   wind     the fans count the winding number of the contours, up for front faces and down for back faces
//   cover    the covers show where that is not zero, and mark it COVERED, so that later layers leave it alone
//   unwind   the fans clear the count
// Then the fans clear the marks.
import {
  AlwaysStencilFunc,
  BackSide,
  DecrementWrapStencilOp,
  DoubleSide,
  EqualStencilFunc,
  FrontSide,
  IncrementWrapStencilOp,
  KeepStencilOp,
  type Material,
  NodeMaterial,
  NotEqualStencilFunc,
  ReplaceStencilOp,
  ZeroStencilOp,
} from 'three/webgpu';
import { CapVertex } from '../../../wgsl/lib/cap_vertex.wgsl?layout';
import type { Call } from '../renderer/calls.js';
import type { Driver } from '../renderer/driver.js';
import { floats, Layout } from '../renderer/stand-ins.js';
import type { Cap } from './cap.js';

const COVERED = 0x80;
const WINDING = 0x7f;
const FAN_LAYOUT = /* @__PURE__ */ new Layout([floats('position', 3), floats('clipUnused', CapVertex.words - 3)]);

/** Caps that share their fans. */
export interface Layer extends Pick<Cap, 'space' | 'fans'> {
  /** Draws their covers, in materials that have `WHERE_WOUND`. */
  cover(call: Call): void;
}

/** Confines a cover to its caps. */
export const WHERE_WOUND: Partial<Material> = {
  stencilWrite: true,
  stencilFunc: NotEqualStencilFunc,
  stencilRef: COVERED,
  stencilFuncMask: WINDING,
  stencilWriteMask: COVERED,
  stencilFail: KeepStencilOp,
  stencilZFail: ReplaceStencilOp,
  stencilZPass: ReplaceStencilOp,
};
const WINDS: Partial<Material> = { stencilFunc: EqualStencilFunc, stencilFuncMask: COVERED, stencilWriteMask: WINDING };
const CLEARS: Partial<Material> = { stencilFunc: AlwaysStencilFunc, stencilZPass: ZeroStencilOp, side: DoubleSide };

function marker(name: string, state: Partial<Material>): Material {
  const unseen = { colorWrite: false, depthTest: false, depthWrite: false, allowOverride: false, fog: false };
  return Object.assign(new NodeMaterial(), { name: `webgpu-clip ${name}`, stencilWrite: true }, unseen, state);
}

export class Stencil {
  readonly #up = marker('wind up', { ...WINDS, side: FrontSide, stencilZPass: IncrementWrapStencilOp });
  readonly #down = marker('wind down', { ...WINDS, side: BackSide, stencilZPass: DecrementWrapStencilOp });
  readonly #unwind = marker('unwind', { ...CLEARS, stencilWriteMask: WINDING });
  readonly #clear = marker('clear', { ...CLEARS, stencilWriteMask: WINDING | COVERED });

  constructor(readonly driver: Driver) {}

  /** Draws the layers of one plane in the pass of `call`. The stencil must be zero, and is left so. */
  fill(call: Call, layers: readonly Layer[]): void {
    const mark = ({ space, fans }: Layer, material: Material): void => {
      const standIn = Object.assign(this.driver.standIns.of(space, 'fans', [FAN_LAYOUT]), { frustumCulled: false });
      standIn.layers.enableAll();
      this.driver.drawInstead({ ...call, material, clipping: null, passId: null }, { standIn, commands: fans });
    };
    for (const layer of layers) {
      mark(layer, this.#up);
      mark(layer, this.#down);
      layer.cover(call);
      if (layer !== layers.at(-1)) mark(layer, this.#unwind);
    }
    for (const layer of layers) mark(layer, this.#clear);
  }

  dispose(): void {
    for (const material of [this.#up, this.#down, this.#unwind, this.#clear]) material.dispose();
  }
}
