import { ClipAssembly } from '../assembly/assembly.js';
import type { ClipperMesh } from './mesh.js';
import type { Assembly } from './types.js';

/** The public assembly. */
export class ClipperAssembly extends ClipAssembly implements Assembly {
  declare readonly mesh: ClipperMesh;
}
