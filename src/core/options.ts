import { spellingCheck } from '../base/spelling.js';
import type { CutOptions } from '../plan/types.js';
import type { ClipperOptions, Cut, PrepareOptions } from './types.js';

export const spellClipper = spellingCheck<ClipperOptions>({ maxBytes: true, sections: true, bindingBytes: false });
export const spellPreparation = spellingCheck<PrepareOptions>({ sections: true, signal: true, onProgress: true });
export const spellCut = spellingCheck<CutOptions>({ space: true, sections: true, keepWinding: false });
export const spellRead = spellingCheck<NonNullable<Parameters<Cut['read']>[0]>>({ caps: true });
