// Upper bounds on what cutting makes. A frame reads nothing back, so its buffers are sized by these beforehand.
import { Cluster } from '../../wgsl/lib/hierarchy.wgsl?layout';
import { BOX } from '../base/boxes.js';
import { floatsOf } from '../base/primitives.js';
import { type BoxTree, BRANCHES } from '../mesh/box-tree.js';
import { primitiveCountOf } from '../mesh/clusters.js';
import { OUTSIDE, sideOfBox } from '../planes/box-test.js';
import { PlaneFilter, REMOVED } from '../planes/plane-filter.js';
import type { View } from '../planes/view.js';
import type { CutFormat } from './format.js';
import { noSizes, type Sizes } from './sizes.js';

/** Charges each box of primitives for the planes that cross it. It fills in only the sizes of what comes out. */
export class OutputBound {
  readonly #filter = new PlaneFilter();
  #sizes = noSizes();

  constructor(
    readonly format: CutFormat,
    /** A rough bound leaves out a tree's leaves. That takes half the time, and gives up to twice as much. */
    readonly isRough: boolean,
    /** No body is longer than this along an axis. */
    readonly bodySize: number,
  ) {}

  /** For primitives that may lie anywhere. */
  ofCount(view: View, count: number): Sizes {
    this.#start(view);
    this.#charge(0, count);
    return this.#sizes;
  }

  ofTree(view: View, tree: BoxTree): Sizes {
    this.#start(view);
    this.#visit(tree, 0, 0, tree.capacity);
    return this.#sizes;
  }

  ofClusters(view: View, clusters: Uint32Array, first: number, end: number): Sizes {
    this.#start(view);
    const boxes = floatsOf(clusters);
    for (let c = first; c < end; c++) {
      this.#enter(1, boxes, c * Cluster.words);
      this.#charge(1, primitiveCountOf(clusters, c));
    }
    return this.#sizes;
  }

  #start(view: View): void {
    this.#filter.start(view);
    this.#sizes = noSizes();
  }

  /** A full node of this level has `size` primitives. */
  #visit(tree: BoxTree, level: number, node: number, size: number): void {
    const count = Math.min(size, tree.count - node * size);
    if (count <= 0) return;
    const isCrossed = this.#enter(level + 1, tree.levels[level], node * BOX);
    const smallest = tree.leafSize * (this.isRough ? BRANCHES : 1);
    if (!isCrossed || size <= smallest) return this.#charge(level + 1, count);
    for (let child = 0; child < BRANCHES; child++) {
      this.#visit(tree, level + 1, node * BRANCHES + child, size / BRANCHES);
    }
  }

  /** Returns whether smaller boxes within this one could lower the bound. */
  #enter(depth: number, boxes: Float32Array, at: number): boolean {
    const filter = this.#filter;
    filter.enter(depth, boxes, at);
    const hasIdleContours = filter.isOutsideUser(depth) && filter.userCrossings(depth) > 0;
    if (hasIdleContours && this.#excludesBodies(boxes, at)) filter.dropUserCrossings(depth);
    return filter.cuttingPlanes(depth) > 0 || (this.format.sections && filter.userCrossings(depth) > 0);
  }

  /** Whether every body that reaches into the box is outside some user plane, and so has no contour. */
  #excludesBodies(boxes: Float32Array, at: number): boolean {
    const { view } = this.#filter;
    for (let k = view.viewPlaneCount; k < view.planes.length && this.bodySize < Infinity; k++) {
      if (sideOfBox(view.planes[k], view, boxes, at, this.bodySize) === OUTSIDE) return true;
    }
    return false;
  }

  #charge(depth: number, count: number): void {
    const sizes = this.#sizes;
    const { arity, hasFlatAttributes, sections } = this.format;
    const { keepOutside } = this.#filter.view;
    const planes = this.#filter.cuttingPlanes(depth);
    const contours = sections ? this.#filter.userCrossings(depth) : 0;
    const isCut = planes > 0 && arity > 1;
    sizes.segments += count * contours;
    if (isCut || contours) sizes.jobs += count;
    if (!isCut) {
      if (planes !== REMOVED) sizes.primitives += count;
      return;
    }
    // Each plane makes two vertices and adds one corner. What surrounds a polygon has up to two triangles more.
    const vertices = 2 * planes + (hasFlatAttributes ? 2 : 0);
    const around = planes + Math.min(planes, 3);
    // A face in one of the planes may keep that polygon too.
    const triangles = keepOutside ? Math.max(around, sections ? 2 * planes - 1 : 0) : planes + 1;
    const primitives = arity === 3 ? triangles : keepOutside ? 2 : 1;
    sizes.newVertices += count * (keepOutside ? vertices : Math.min(vertices, arity === 3 ? planes + 3 : 2));
    sizes.newPrimitives += count * primitives;
    sizes.primitives += count * primitives;
  }
}
