// The sizes and limits that passes and host agree on.

// The three levels of boxes around a mesh's primitives.
const LEAF_SIZE = 16u;
const LEAVES_PER_CLUSTER = 16u;
const CLUSTERS_PER_GROUP = 16u;
const CLUSTER_SIZE = LEAF_SIZE * LEAVES_PER_CLUSTER;

// The scan adds up clusters in blocks, and so bounds those of one batch.
const CLUSTERS_PER_BLOCK = 64u;
const MAX_BLOCKS = 1024u;

const MAX_USER_PLANES = 64u;
// With the six of the view volume.
const MAX_PLANES = MAX_USER_PLANES + 6;

// Stands for a missing index.
const NONE = 0xffffffffu;
