// The stencil's part in drawing the caps that lie in one plane. For each body, smallest first:
//   wind     the contour's fans count its winding number, up for front faces and down for back faces
//   cover    the plane's face gets the cap where that is not zero, and marks it COVERED, so later bodies leave it alone
//   unwind   the fans clear the count
// Then the faces clear their marks.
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
  type WebGPURenderer,
  ZeroStencilOp,
} from 'three/webgpu';
import type { CapBuffers, CapDraw } from '../../caps/cap-buffers.js';
import { type Call, render } from '../calls.js';
import { type Commands, drawnBy } from '../internals.js';
import { inState } from './looks.js';

const COVERED = 0x80;
const WINDING = 0x7f;

/** The cap of one body in one plane. */
export interface Cap {
  /** Draws the body's stand-in with the material of the cap. */
  readonly call: Call;
  /** What that material must be set to meanwhile. */
  readonly state: Partial<Material>;
  readonly buffers: CapBuffers;
  /** The plane's number in `buffers`. */
  readonly plane: number;
}

function drawing({ draws }: CapBuffers, [vertices, offset]: CapDraw): Commands {
  return (encoder) => {
    encoder.setVertexBuffer(0, vertices);
    encoder.drawIndirect(draws, offset);
  };
}

// A mesh of one part is capped in one layer, so each plane has one draw of fans.
const fansOf = ({ buffers, plane }: Cap): Commands => drawing(buffers, buffers.fans(plane, 0));

const faceOf = ({ buffers, plane }: Cap): Commands => drawing(buffers, buffers.face(plane));

/** Draws the face that a cap lies in. `limit` is the state that confines its material to the cap. */
export function cover(renderer: WebGPURenderer, cap: Cap, limit: object): void {
  const call = { ...cap.call, group: drawnBy(faceOf(cap)) };
  inState(call.material, { ...cap.state, ...limit }, () => render(renderer, call));
}

const WHERE_WOUND: Partial<Material> = {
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
  readonly #unmark = marker('unmark', { ...CLEARS, stencilWriteMask: COVERED });

  constructor(readonly renderer: WebGPURenderer) {}

  /** Draws caps that lie in one plane. Where they overlap, the earlier shows. The stencil must be zero, and is left so. */
  fill(caps: readonly Cap[]): void {
    const mark = ({ call }: Cap, material: Material, commands: Commands): void =>
      render(this.renderer, { ...call, material, group: drawnBy(commands) });
    for (const cap of caps) {
      mark(cap, this.#up, fansOf(cap));
      mark(cap, this.#down, fansOf(cap));
      cover(this.renderer, cap, WHERE_WOUND);
      mark(cap, this.#unwind, fansOf(cap));
    }
    for (const cap of caps) mark(cap, this.#unmark, faceOf(cap));
  }

  dispose(): void {
    for (const material of [this.#up, this.#down, this.#unwind, this.#unmark]) material.dispose();
  }
}
