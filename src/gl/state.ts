import type { ClearValues, DrawState, FragmentState } from '../render/types.js';
import { checkScalars, saturate } from '../state/arguments.js';
import { ClipState } from '../state/clip-state.js';
import type { ClipStateOptions, FramebufferSize } from '../state/types.js';
import { type Rectangle, visiblePart } from '../state/window.js';
import { RASTER_GL as GL } from './constants.js';

type Table<Meaning> = Readonly<Record<number, Meaning>>;

const COMPARISONS: Table<GPUCompareFunction> = {
  [GL.NEVER]: 'never',
  [GL.LESS]: 'less',
  [GL.EQUAL]: 'equal',
  [GL.LEQUAL]: 'less-equal',
  [GL.GREATER]: 'greater',
  [GL.NOTEQUAL]: 'not-equal',
  [GL.GEQUAL]: 'greater-equal',
  [GL.ALWAYS]: 'always',
};

const BLEND_FACTORS: Table<GPUBlendFactor> = {
  [GL.ZERO]: 'zero',
  [GL.ONE]: 'one',
  [GL.SRC_COLOR]: 'src',
  [GL.ONE_MINUS_SRC_COLOR]: 'one-minus-src',
  [GL.SRC_ALPHA]: 'src-alpha',
  [GL.ONE_MINUS_SRC_ALPHA]: 'one-minus-src-alpha',
  [GL.DST_ALPHA]: 'dst-alpha',
  [GL.ONE_MINUS_DST_ALPHA]: 'one-minus-dst-alpha',
  [GL.DST_COLOR]: 'dst',
  [GL.ONE_MINUS_DST_COLOR]: 'one-minus-dst',
  [GL.SRC_ALPHA_SATURATE]: 'src-alpha-saturated',
};

const FACES: Table<FragmentState['cullMode']> = { [GL.FRONT]: 'front', [GL.BACK]: 'back', [GL.FRONT_AND_BACK]: 'both' };

const namesOf = (table: Table<string>): number[] => Object.keys(table).map(Number);

const WithConstants = class extends ClipState {
  constructor(options: ClipStateOptions) {
    super(options);
    Object.assign(this, GL);
  }
} as new (options: ClipStateOptions) => ClipState & typeof GL;

/** `ClipState`, and the state of what follows clipping: culling, colour, scissor, depth test and blending. */
export class ContextState extends WithConstants {
  readonly #size: FramebufferSize;

  /** @internal `size` is read at each use. */
  constructor(size: FramebufferSize, maxClipPlanes?: number) {
    super({ framebuffer: size, maxClipPlanes });
    this.#size = size;
    const { variables, ENABLE_BIT, POLYGON_BIT } = this;
    variables.define(GL.CURRENT_COLOR, [1, 1, 1, 1], GL.CURRENT_BIT, 'fraction');
    variables.define(GL.SHADE_MODEL, [GL.SMOOTH], GL.LIGHTING_BIT);
    variables.define(GL.CULL_FACE, [0], POLYGON_BIT | ENABLE_BIT, 'switch');
    variables.define(GL.CULL_FACE_MODE, [GL.BACK], POLYGON_BIT);
    variables.define(GL.SCISSOR_TEST, [0], GL.SCISSOR_BIT | ENABLE_BIT, 'switch');
    variables.define(GL.SCISSOR_BOX, () => [0, 0, size.width, size.height], GL.SCISSOR_BIT);
    variables.define(GL.DEPTH_TEST, [0], GL.DEPTH_BUFFER_BIT | ENABLE_BIT, 'switch');
    variables.define(GL.DEPTH_FUNC, [GL.LESS], GL.DEPTH_BUFFER_BIT);
    variables.define(GL.DEPTH_WRITEMASK, [1], GL.DEPTH_BUFFER_BIT);
    variables.define(GL.DEPTH_CLEAR_VALUE, [1], GL.DEPTH_BUFFER_BIT, 'fraction');
    variables.define(GL.BLEND, [0], GL.COLOR_BUFFER_BIT | ENABLE_BIT, 'switch');
    variables.define(GL.BLEND_SRC, [GL.ONE], GL.COLOR_BUFFER_BIT);
    variables.define(GL.BLEND_DST, [GL.ZERO], GL.COLOR_BUFFER_BIT);
    variables.define(GL.COLOR_CLEAR_VALUE, [0, 0, 0, 0], GL.COLOR_BUFFER_BIT, 'fraction');
  }

  /** The colour of the vertices that follow, and of a mesh without colours. It is clamped to [0, 1] when used. */
  color(red: number, green: number, blue: number, alpha = 1): void {
    checkScalars('color', { red, green, blue, alpha });
    this.variables.setUntracked(GL.CURRENT_COLOR, [red, green, blue, alpha]);
  }

  /** `FLAT` gives a primitive the colour of its last vertex, and a `POLYGON` that of its first. */
  shadeModel(model: number): void {
    this.choose(GL.SHADE_MODEL, model, [GL.FLAT, GL.SMOOTH]);
  }

  cullFace(face: number): void {
    this.choose(GL.CULL_FACE_MODE, face, namesOf(FACES));
  }

  /** In whole pixels from the lower left, under either origin. It limits `clear` too. */
  scissor(x: number, y: number, width: number, height: number): void {
    const box = this.rectangle('scissor', x, y, width, height);
    if (box) this.variables.set(GL.SCISSOR_BOX, box);
  }

  depthFunc(comparison: number): void {
    this.choose(GL.DEPTH_FUNC, comparison, namesOf(COMPARISONS));
  }

  /** `false` keeps draws and `clear` from writing depth. */
  depthMask(write: boolean | number): void {
    if (this.admits()) this.variables.set(GL.DEPTH_WRITEMASK, [write ? 1 : 0]);
  }

  blendFunc(source: number, destination: number): void {
    if (!this.admits([source, destination].every((factor) => namesOf(BLEND_FACTORS).includes(factor)))) return;
    this.variables.set(GL.BLEND_SRC, [source]);
    this.variables.set(GL.BLEND_DST, [destination]);
  }

  clearColor(red: number, green: number, blue: number, alpha: number): void {
    checkScalars('clearColor', { red, green, blue, alpha });
    if (this.admits()) this.variables.set(GL.COLOR_CLEAR_VALUE, [red, green, blue, alpha].map(saturate));
  }

  clearDepth(depth: number): void {
    checkScalars('clearDepth', { depth });
    if (this.admits()) this.variables.set(GL.DEPTH_CLEAR_VALUE, [saturate(depth)]);
  }

  /** @internal What a draw would obey now. */
  protected drawState(): DrawState {
    const { variables } = this;
    const meaning = <Meaning>(table: Table<Meaning>, name: number): Meaning => table[variables.get(name)[0]];
    const testsDepth = variables.is(GL.DEPTH_TEST);
    const blend = { srcFactor: meaning(BLEND_FACTORS, GL.BLEND_SRC), dstFactor: meaning(BLEND_FACTORS, GL.BLEND_DST) };
    const fragment: FragmentState = {
      scissor: this.writableArea(),
      cullMode: variables.is(GL.CULL_FACE) ? meaning(FACES, GL.CULL_FACE_MODE) : 'none',
      depthCompare: testsDepth ? meaning(COMPARISONS, GL.DEPTH_FUNC) : 'always',
      depthWriteEnabled: testsDepth && variables.is(GL.DEPTH_WRITEMASK),
      blend: variables.is(GL.BLEND) ? blend : undefined,
    };
    return { clip: this.encodeOptions(), raster: this.rasterState(), fragment };
  }

  /** @internal What `clear(mask)` would write now. */
  protected clearValues(mask: number): ClearValues {
    const { variables } = this;
    const clearsDepth = mask & GL.DEPTH_BUFFER_BIT && variables.is(GL.DEPTH_WRITEMASK);
    return {
      color: mask & GL.COLOR_BUFFER_BIT ? variables.get(GL.COLOR_CLEAR_VALUE) : undefined,
      depth: clearsDepth ? variables.get(GL.DEPTH_CLEAR_VALUE)[0] : undefined,
    };
  }

  /** @internal What the scissor test leaves of the framebuffer, from the upper left. */
  protected writableArea(): Rectangle {
    const { width, height } = this.#size;
    if (!this.variables.is(GL.SCISSOR_TEST)) return [0, 0, width, height];
    return visiblePart(this.variables.get(GL.SCISSOR_BOX), this.#size);
  }
}
