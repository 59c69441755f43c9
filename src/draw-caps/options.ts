// Checks the options of `createCaps`, and which options of a draw go with them.
import { checkChoice } from '../base/check.js';
import { spellingCheck } from '../base/spelling.js';
import type { CapsDrawOptions, CapsOptions } from './types.js';

export const spellCaps = spellingCheck<CapsOptions>({
  colorFormat: true,
  fragment: true,
  bindGroupLayouts: true,
  depthStencilFormat: true,
  sampleCount: true,
  depthCompare: true,
  depthBias: true,
  depthBiasSlopeScale: true,
  colors: true,
});
export const spellCapsDraw = spellingCheck<CapsDrawOptions>({
  viewProjection: true,
  width: true,
  height: true,
  fill: true,
  hatch: true,
  outlineWidth: true,
  outlineColor: true,
  shading: true,
});

const DEPTH_STENCIL_FORMATS = ['depth24plus-stencil8', 'depth32float-stencil8'];
const COMPARISONS = ['less', 'less-equal', 'greater', 'greater-equal'];

export function checkOptions(options: CapsOptions, { maxBindGroups }: GPUSupportedLimits): void {
  checkChoice('createCaps: depthStencilFormat', options?.depthStencilFormat, DEPTH_STENCIL_FORMATS);
  const { sampleCount, depthCompare, colorFormat, fragment, bindGroupLayouts = [] } = options;
  const { depthBias = 0, depthBiasSlopeScale = 0 } = options;
  checkChoice('createCaps: sampleCount', sampleCount ?? 1, [1, 4]);
  checkChoice('createCaps: depthCompare', depthCompare ?? 'less', COMPARISONS);
  if (!Number.isInteger(depthBias)) throw new TypeError(`createCaps: depthBias is ${depthBias}, not an integer`);
  if (!Number.isFinite(depthBiasSlopeScale)) {
    throw new TypeError(`createCaps: depthBiasSlopeScale is ${depthBiasSlopeScale}, not a finite number`);
  }

  if (fragment === undefined) {
    if (typeof colorFormat !== 'string' || !colorFormat) {
      throw new TypeError('createCaps: colorFormat must be a texture format, unless fragment is given');
    }
  } else if (colorFormat !== undefined) {
    throw new TypeError('createCaps: colorFormat and fragment are both given, but fragment says what the targets are');
  } else if (fragment !== null && !(fragment.module && fragment.targets)) {
    throw new TypeError('createCaps: fragment must have a module and targets, or be null');
  }
  if (!Array.isArray(bindGroupLayouts) || bindGroupLayouts.length >= maxBindGroups) {
    throw new TypeError(`createCaps: bindGroupLayouts must be an array of at most ${maxBindGroups - 1} layouts`);
  }
}

export function checkStyleSuits({ colorFormat }: CapsOptions, style: CapsDrawOptions): void {
  for (const name of ['hatch', 'outlineWidth'] as const) {
    if (style[name] && !colorFormat) {
      throw new TypeError(`caps.draw: ${name} needs caps that were made with colorFormat, not with fragment`);
    }
  }
}
