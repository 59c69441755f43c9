// Written by `npm run layouts`. The values come from the shaders, at build time.

declare module '*/assembly/write_instances.wgsl?layout' {
  export const StoredInstance: Readonly<Record<'xAxis' | 'index' | 'yAxis' | 'zAxis' | 'translation' | 'translationRest' | 'words', number>>;
  export const DrawnInstance: Readonly<Record<'matrix' | 'index' | 'words', number>>;
  export const Run: Readonly<Record<'firstStored' | 'firstDrawn' | 'words', number>>;
  export const Runs: Readonly<Record<'runCount' | 'drawnCount' | 'toClipSpace' | 'runs' | 'words', number>>;
}

declare module '*/draw-caps/draw.wgsl?layout' {
  export const OWNER_COLUMNS: number;
  export const PlaneStyle: Readonly<Record<'normal' | 'id' | 'words', number>>;
  export const Style: Readonly<Record<'matrix' | 'model' | 'origin' | 'hatch' | 'sight' | 'forward' | 'shading' | 'outlineColor' | 'outlineWidth' | 'size' | 'nearer' | 'planes' | 'words', number>>;
  export const CapFragment: Readonly<Record<'pixel' | 'position' | 'normal' | 'plane' | 'part' | 'instance' | 'color' | 'words', number>>;
}

declare module '*/lib/batch.wgsl?layout' {
  export const BY_GROUP: number;
  export const BY_PART: number;
  export const Batch: Readonly<Record<'arity' | 'positionSize' | 'stride' | 'outStride' | 'flatMask' | 'wRange' | 'sections' | 'vertexCount' | 'firstNewVertex' | 'firstPrimitive' | 'rangeCount' | 'groupCount' | 'clusterCount' | 'partCount' | 'words', number>>;
  export const Placement: Readonly<Record<'firstPlane' | 'keepOutside' | 'mirrored' | 'body' | 'words', number>>;
  export const ClusterRange: Readonly<Record<'placement' | 'planeCount' | 'firstCluster' | 'clusterCount' | 'firstPart' | 'clustersBefore' | 'groupsBefore' | 'partsBefore' | 'words', number>>;
  export const KeptGroup: Readonly<Record<'planes' | 'group' | 'range' | 'words', number>>;
  export const ClusterState: Readonly<Record<'planes' | 'firstPrimitive' | 'placement' | 'primitiveCount' | 'firstLeafBox' | 'firstLeafState' | 'outputCount' | 'outputOffset' | 'cluster' | 'words', number>>;
  export const LeafState: Readonly<Record<'planes' | 'firstPrimitive' | 'placement' | 'primitiveCount' | 'cluster' | 'wholeMask' | 'firstJob' | 'outputCount' | 'outputOffset' | 'words', number>>;
  export const Job: Readonly<Record<'primitive' | 'leaf' | 'plane' | 'isCut' | 'next' | 'firstNewPrimitive' | 'newPrimitiveCount' | 'words', number>>;
  export const Counts: Readonly<Record<'keptGroups' | 'wholeClusters' | 'crossedClusters' | 'leaves' | 'crossedLeaves' | 'splitJobs' | 'polygonJobs' | 'newVertices' | 'newPrimitives' | 'words', number>>;
  export const Work: Readonly<Record<'counts' | 'blockSums' | 'leaves' | 'words', number>>;
}

declare module '*/lib/camera.wgsl?layout' {
  export const ROUNDING: number;
  export const Camera: Readonly<Record<'matrix' | 'magnitude' | 'wRange' | 'spread' | 'words', number>>;
  export const ClipBox: Readonly<Record<'centre' | 'x' | 'y' | 'z' | 'error' | 'words', number>>;
}

declare module '*/lib/cap_vertex.wgsl?layout' {
  export const MAX_BODIES: number;
  export const CapVertex: Readonly<Record<'position' | 'tag' | 'words', number>>;
}

declare module '*/lib/caps.wgsl?layout' {
  export const MAX_FACE_CORNERS: number;
  export const LINE_VERTICES: number;
  export const CapParams: Readonly<Record<'planeCount' | 'layerCount' | 'capCount' | 'planes' | 'words', number>>;
  export const Cap: Readonly<Record<'xAxis' | 'key' | 'yAxis' | 'tag' | 'zAxis' | 'layer' | 'translation' | 'apex' | 'words', number>>;
  export const Draw: Readonly<Record<'vertexCount' | 'instanceCount' | 'firstVertex' | 'firstInstance' | 'words', number>>;
  export const Face: Readonly<Record<'bounds' | 'tag' | 'fill' | 'border' | 'words', number>>;
  export const CapDraws: Readonly<Record<'outline' | 'fanVertexCount' | 'faces' | 'fans' | 'words', number>>;
  export const Ends: Readonly<Record<'xyz' | 'words', number>>;
  export const Line: Readonly<Record<'ends' | 'words', number>>;
  export const Lines: Readonly<Record<'spare' | 'lines' | 'words', number>>;
}

declare module '*/lib/contour.wgsl?layout' {
  export const Body: Readonly<Record<'low' | 'high' | 'isInBox' | 'words', number>>;
  export const Segment: Readonly<Record<'start' | 'primitive' | 'end' | 'body' | 'trimmedStart' | 'plane' | 'trimmedEnd' | 'rank' | 'words', number>>;
  export const Contour: Readonly<Record<'count' | 'segments' | 'words', number>>;
}

declare module '*/lib/culling.wgsl?layout' {
  export const PREDICT: number;
  export const CORRECT: number;
  export const PHASE_COUNT: number;
  export const Phase: Readonly<Record<'camera' | 'kind' | 'serial' | 'firstCrossed' | 'words', number>>;
  export const Items: Readonly<Record<'count' | 'drawCount' | 'words', number>>;
  export const Choice: Readonly<Record<'mask' | 'count' | 'offset' | 'words', number>>;
  export const Choices: Readonly<Record<'blockSums' | 'ofItems' | 'words', number>>;
  export const Slice: Readonly<Record<'firstCluster' | 'clusterCount' | 'firstIndex' | 'indexCount' | 'firstInstance' | 'instanceCount' | 'firstItem' | 'words', number>>;
}

declare module '*/lib/dispatch.wgsl?layout' {
  export const Invocation: Readonly<Record<'workgroup' | 'lane' | 'workgroups' | 'words', number>>;
  export const Share: Readonly<Record<'first' | 'end' | 'words', number>>;
  export const Dispatch: Readonly<Record<'x' | 'y' | 'z' | 'words', number>>;
  export const IndexedDraw: Readonly<Record<'indexCount' | 'instanceCount' | 'firstIndex' | 'baseVertex' | 'firstInstance' | 'words', number>>;
}

declare module '*/lib/hierarchy.wgsl?layout' {
  export const Box: Readonly<Record<'low' | 'high' | 'words', number>>;
  export const Cluster: Readonly<Record<'low' | 'firstPrimitive' | 'high' | 'primitiveCount' | 'firstLeaf' | 'body' | 'words', number>>;
}

declare module '*/lib/params.wgsl?layout' {
  export const Params: Readonly<Record<'origin' | 'zero' | 'matrix' | 'serial' | 'words', number>>;
}

declare module '*/lib/plane.wgsl?layout' {
  export const SNAP: number;
  export const BOX_MARGIN: number;
  export const WORD_BITS: number;
  export const CROSSES_USER: number;
  export const CROSSES_VIEW: number;
  export const OUTSIDE_USER: number;
  export const OUTSIDE_VIEW: number;
  export const REMOVED: number;
  export const WHOLE: number;
  export const CUT: number;
  export const Plane: Readonly<Record<'equation' | 'tolerance' | 'number' | 'words', number>>;
}

declare module '*/lib/pyramid.wgsl?layout' {
  export const MAX_LEVELS: number;
  export const FOOTPRINT: number;
  export const Level: Readonly<Record<'size' | 'first' | 'words', number>>;
  export const Pyramid: Readonly<Record<'levels' | 'camera' | 'size' | 'tile' | 'levelCount' | 'direction' | 'depthStep' | 'overshoot' | 'words', number>>;
}

declare module '*/lib/segment_table.wgsl?layout' {
  export const SLOTS_PER_SEGMENT: number;
  export const SegmentSlot: Readonly<Record<'owner' | 'balance' | 'words', number>>;
}

declare module '*/lib/sizes.wgsl?layout' {
  export const LEAF_SIZE: number;
  export const LEAVES_PER_CLUSTER: number;
  export const CLUSTERS_PER_GROUP: number;
  export const CLUSTER_SIZE: number;
  export const CLUSTERS_PER_BLOCK: number;
  export const MAX_BLOCKS: number;
  export const MAX_USER_PLANES: number;
  export const MAX_PLANES: number;
  export const NONE: number;
}

declare module '*/lib/solid.wgsl?layout' {
  export const FLIPPED: number;
  export const SHEET: number;
  export const REDUNDANT: number;
  export const JOINT: number;
  export const FLAG_BITS: number;
  export const Solid: Readonly<Record<'primitiveCount' | 'flags' | 'words', number>>;
}

declare module '*/mesh/fit_leaves.wgsl?layout' {
  export const Format: Readonly<Record<'arity' | 'stride' | 'words', number>>;
}

declare module '*/mesh/gather_vertices.wgsl?layout' {
  export const Gather: Readonly<Record<'vertexCount' | 'usesMap' | 'size' | 'readOffset' | 'readStride' | 'writeOffset' | 'writeStride' | 'words', number>>;
}

declare module '*/render/raster.wgsl?layout' {
  export const CLIPPED: number;
  export const CLAMPED_BY_DEVICE: number;
  export const CLAMPED_BY_SHADER: number;
  export const Draw: Readonly<Record<'matrix' | 'color' | 'depthRange' | 'viewportSize' | 'words', number>>;
  export const Varyings: Readonly<Record<'position' | 'color' | 'zw' | 'words', number>>;
  export const Fragment: Readonly<Record<'color' | 'depth' | 'words', number>>;
}

declare module '*/three/pose.wgsl?layout' {
  export const PosedVertex: Readonly<Record<'position' | 'normal' | 'color' | 'tangent' | 'words', number>>;
  export const RestVertex: Readonly<Record<'vertex' | 'joints' | 'weights' | 'words', number>>;
  export const Pose: Readonly<Record<'firstVertex' | 'targetCount' | 'morphedFields' | 'influences' | 'words', number>>;
}
