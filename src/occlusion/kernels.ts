import chooseInstances from '../../wgsl/occlusion/choose_instances.wgsl?kernel';
import chooseLeaves from '../../wgsl/occlusion/choose_leaves.wgsl?kernel';
import copyInstances from '../../wgsl/occlusion/copy_instances.wgsl?kernel';
import copyTriangles from '../../wgsl/occlusion/copy_leaves.wgsl?kernel';
import copyLines from '../../wgsl/occlusion/copy_leaves.wgsl?kernel&if=lines';
import copyPoints from '../../wgsl/occlusion/copy_leaves.wgsl?kernel&if=points';
import reduceDepth from '../../wgsl/occlusion/reduce_depth.wgsl?kernel';
import reduceSamples from '../../wgsl/occlusion/reduce_depth.wgsl?kernel&if=multisampled';
import reduceLevel from '../../wgsl/occlusion/reduce_level.wgsl?kernel';
import scan from '../../wgsl/occlusion/scan_choices.wgsl?kernel';
import writeLeafDraws from '../../wgsl/occlusion/write_leaf_draws.wgsl?kernel';
import writeSliceDraws from '../../wgsl/occlusion/write_slice_draws.wgsl?kernel';
import { compileAll, type Kernels } from '../gpu/kernel.js';
import type { CutFormat } from '../plan/format.js';

/** By the indices a primitive, less one. */
const COPY_LEAVES = [copyPoints, copyLines, copyTriangles];
const LEAF_PASSES = { choose: chooseLeaves, scan, writeDraws: writeLeafDraws };
const INSTANCE_PASSES = { choose: chooseInstances, scan, copy: copyInstances, writeDraws: writeSliceDraws };

export type CullingKernels = Kernels<typeof INSTANCE_PASSES>;
export type PyramidKernels = Kernels<{ reduceDepth: unknown; reduceLevel: unknown }>;

export interface OcclusionKernels {
  readonly pyramid: PyramidKernels;
  readonly leaves: CullingKernels;
  /** Only for an assembly. */
  readonly instances?: CullingKernels;
}

export async function kernelsFor(
  device: GPUDevice,
  { arity, isInstanced }: CutFormat,
  sampleCount: number,
): Promise<OcclusionKernels> {
  const [pyramid, leaves, instances] = await Promise.all([
    compileAll(device, { reduceDepth: sampleCount > 1 ? reduceSamples : reduceDepth, reduceLevel }),
    compileAll(device, { ...LEAF_PASSES, copy: COPY_LEAVES[arity - 1] }),
    isInstanced ? compileAll(device, INSTANCE_PASSES) : undefined,
  ]);
  return { pyramid, leaves, instances };
}
