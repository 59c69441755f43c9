import writeInstances from '../../wgsl/assembly/write_instances.wgsl?kernel';
import classifyClusters from '../../wgsl/clip/classify_clusters.wgsl?kernel';
import classifyLeaves from '../../wgsl/clip/classify_leaves.wgsl?kernel';
import classifyPrimitives from '../../wgsl/clip/classify_primitives.wgsl?kernel';
import clipPolygons from '../../wgsl/clip/clip_polygons.wgsl?kernel';
import cullGroups from '../../wgsl/clip/cull_groups.wgsl?kernel';
import emitClusters from '../../wgsl/clip/emit_clusters.wgsl?kernel';
import emitLeaves from '../../wgsl/clip/emit_leaves.wgsl?kernel';
import scanClusters from '../../wgsl/clip/scan_clusters.wgsl?kernel';
import scanLeaves from '../../wgsl/clip/scan_leaves.wgsl?kernel';
import splitTriangles from '../../wgsl/clip/split_triangles.wgsl?kernel';
import transformVertices from '../../wgsl/clip/transform_vertices.wgsl?kernel';
import writeDraws from '../../wgsl/clip/write_draws.wgsl?kernel';
import type { Kernels } from '../gpu/kernel.js';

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

export const CLIP_PASSES = { ...BATCH_PASSES, writeInstances };

export type BatchPass = keyof typeof BATCH_PASSES;
export type ClipKernels = Kernels<typeof CLIP_PASSES>;
