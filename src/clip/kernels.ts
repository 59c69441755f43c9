import writeInstances from '../../wgsl/assembly/write_instances.wgsl?kernel';
import classifyClusters from '../../wgsl/clip/classify_clusters.wgsl?kernel';
import classifyLeaves from '../../wgsl/clip/classify_leaves.wgsl?kernel';
import classifyPrimitives from '../../wgsl/clip/classify_primitives.wgsl?kernel';
import classifyPrimitivesForSections from '../../wgsl/clip/classify_primitives.wgsl?kernel&if=sections';
import clipPolygons from '../../wgsl/clip/clip_polygons.wgsl?kernel';
import cullGroups from '../../wgsl/clip/cull_groups.wgsl?kernel';
import emitClusters from '../../wgsl/clip/emit_clusters.wgsl?kernel';
import emitClustersOfLines from '../../wgsl/clip/emit_clusters.wgsl?kernel&if=lines';
import emitClustersOfPoints from '../../wgsl/clip/emit_clusters.wgsl?kernel&if=points';
import emitLeaves from '../../wgsl/clip/emit_leaves.wgsl?kernel';
import emitLeavesOfLines from '../../wgsl/clip/emit_leaves.wgsl?kernel&if=lines';
import emitLeavesOfPoints from '../../wgsl/clip/emit_leaves.wgsl?kernel&if=points';
import scanClusters from '../../wgsl/clip/scan_clusters.wgsl?kernel';
import scanLeaves from '../../wgsl/clip/scan_leaves.wgsl?kernel';
import splitTriangles from '../../wgsl/clip/split_triangles.wgsl?kernel';
import transformVertices from '../../wgsl/clip/transform_vertices.wgsl?kernel';
import writeDraws from '../../wgsl/clip/write_draws.wgsl?kernel';
import type { Kernels } from '../gpu/kernel.js';
import type { CutFormat } from '../plan/format.js';

/** In the order in which `Batch.dispatch` runs them. */
export const BATCH_PASSES = {
  transformVertices,
  cullGroups,
  classifyClusters,
  classifyLeaves,
  classifyPrimitives,
  splitTriangles,
  clipPolygons,
  scanLeaves,
  scanClusters,
  emitClusters,
  emitLeaves,
  writeDraws,
};

const VARIANTS = {
  classifyPrimitivesForSections,
  emitClustersOfLines,
  emitClustersOfPoints,
  emitLeavesOfLines,
  emitLeavesOfPoints,
};

export const CLIP_PASSES = { ...BATCH_PASSES, ...VARIANTS, writeInstances };

export type BatchPass = keyof typeof BATCH_PASSES;
export type ClipKernels = Kernels<typeof CLIP_PASSES>;

/** The variant of each pass that suits a cut. */
export const kernelsFor = (kernels: ClipKernels, { arity, sections }: CutFormat): Kernels<typeof BATCH_PASSES> => ({
  ...kernels,
  ...(sections && { classifyPrimitives: kernels.classifyPrimitivesForSections }),
  ...(arity === 2 && { emitClusters: kernels.emitClustersOfLines, emitLeaves: kernels.emitLeavesOfLines }),
  ...(arity === 1 && { emitClusters: kernels.emitClustersOfPoints, emitLeaves: kernels.emitLeavesOfPoints }),
});
