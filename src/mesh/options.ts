import { spellingCheck } from '../base/spelling.js';
import type { ArrayRange, AttributeInput, BufferRange, MeshInput, MeshPart, MeshUpdate } from './types.js';

const RANGE = { data: true, offset: true, stride: true, normalized: true };
const DATA = { isData: true };

export const spellMesh = spellingCheck<MeshInput>(
  {
    positions: true,
    indices: true,
    attributes: true,
    topology: true,
    parts: true,
    reorder: true,
    positionSize: false,
    wRange: false,
    maxAttributes: false,
  },
  DATA,
);
export const spellAttribute = spellingCheck<AttributeInput>({ ...RANGE, size: true, flat: true }, DATA);
export const spellSource = spellingCheck<ArrayRange & BufferRange>({ ...RANGE, buffer: true }, DATA);
export const spellPart = spellingCheck<MeshPart>({ first: true, count: true, solid: true }, DATA);

/** The options of `createMesh` may be given again, of which an update takes what can change. */
export const spellUpdate = spellingCheck<MeshUpdate & Pick<MeshInput, 'indices' | 'topology' | 'parts' | 'reorder'>>({
  positions: true,
  attributes: true,
  indices: false,
  topology: false,
  parts: false,
  reorder: false,
});
