import allocateFans from '../../wgsl/caps/allocate_fans.wgsl?kernel';
import countSegments from '../../wgsl/caps/count_segments.wgsl?kernel';
import pairSegments from '../../wgsl/caps/pair_segments.wgsl?kernel';
import writeFaces from '../../wgsl/caps/write_faces.wgsl?kernel';
import writeFans from '../../wgsl/caps/write_fans.wgsl?kernel';
import type { Kernels } from '../gpu/kernel.js';

/** In the order in which `CapBuffers` runs them. */
export const CAP_PASSES = { pairSegments, countSegments, allocateFans, writeFans, writeFaces };

export type CapKernels = Kernels<typeof CAP_PASSES>;
