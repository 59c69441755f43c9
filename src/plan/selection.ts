// Sorts an assembly's instances into removed, whole and crossed. It walks their tree only as far down as the planes
// reach, so its time follows the crossed ones.
import type { ClipAssembly } from '../assembly/assembly.js';
import { bitOf, type Kind, KINDS } from '../assembly/instance-tree.js';
import type { InstanceState } from '../assembly/instance.js';
import { BOX } from '../base/boxes.js';
import { BRANCHES } from '../mesh/box-tree.js';
import { INSIDE, sideOfBox } from '../planes/box-test.js';
import { PlaneFilter, REMOVED } from '../planes/plane-filter.js';
import { withResidue } from '../planes/residue.js';
import { type EncodeView, viewOfInstance } from '../planes/view.js';
import type { Placement } from './batches.js';
import type { CutFormat } from './format.js';

/** An instance that is cut, in its part's own space. */
export interface CrossedInstance extends Placement {
  /** What its contours are filed under: its place in `Selection.crossed`. */
  readonly body: number;
  /** Its place in the caller's list, and in `Selection.instances`. */
  readonly instance: number;
  readonly place: number;
  /** The first part of the solid that it places. */
  readonly part: number;
  readonly matrix: readonly number[];
  /** In the assembly's space. Null when positions come from a GPU buffer. */
  readonly box: Float32Array | null;
}

/** Whole instances that one draw for each part can take. */
export interface WholeInstances {
  /** The first part of the solid that they place. */
  readonly part: number;
  readonly mirrored: boolean;
  /** Their places in `Selection.instances`, each from `first` up to `end`. */
  readonly runs: { first: number; end: number }[];
  count: number;
}

/** The instance buffer has the whole instances and then the crossed ones, in this order. */
export interface Selection {
  /** All of the assembly's, in the order of its tree. */
  readonly instances: readonly InstanceState[];
  readonly whole: WholeInstances[];
  readonly crossed: CrossedInstance[];
}

/** The view of an instance that is not clipped. */
const withoutUserPlanes = (view: EncodeView): EncodeView => ({
  ...view,
  planes: view.planes.slice(0, view.viewPlaneCount),
  planeIds: [],
  keepOutside: false,
});

const [inAssembly, inPart] = [new PlaneFilter(), new PlaneFilter()];

/** Adds the instances of one kind. */
function selectKind(
  assembly: ClipAssembly,
  kind: Kind,
  view: EncodeView,
  format: CutFormat,
  selection: Selection,
): void {
  const { tree, bodyEnds, mesh } = assembly;
  const { instances, whole, crossed } = selection;
  const mirrored = kind.mirrored && format.turnsMirrored;
  const bit = bitOf(kind);
  let group: WholeInstances | undefined;

  /** An instance that is outside one user plane has no caps, and needs no contours. */
  const isCrossed = (filter: PlaneFilter, depth: number): boolean =>
    filter.cuttingPlanes(depth) > 0 ||
    (format.sections && filter.userCrossings(depth) > 0 && !filter.isOutsideUser(depth));

  const addWhole = (start: number, stop: number): void => {
    for (let first = start; first < stop; first = bodyEnds[first]) {
      const end = Math.min(bodyEnds[first], stop);
      const part = instances[first].body;
      if (group?.part !== part) whole.push((group = { part, mirrored, runs: [], count: 0 }));
      const last = group.runs.at(-1);
      if (last?.end === first) last.end = end;
      else group.runs.push({ first, end });
      group.count += end - first;
    }
  };

  /** The part's own box is tighter than the one around it in the assembly, and has the last word. */
  const addNearPlanes = (place: number): void => {
    const { index, body: part, matrix } = instances[place];
    const box = view.box && tree.leaves.slice(place * BOX, (place + 1) * BOX);
    const extent = { ...mesh.extent, box: box && assembly.boxOf(part) };
    const pulled = viewOfInstance(view, matrix, extent, (plane) => !box || sideOfBox(plane, view, box, 0) !== INSIDE);
    const own = format.sections ? withResidue(pulled) : pulled;
    inPart.start(own);
    const depth = extent.box ? 1 : 0;
    if (extent.box) inPart.enter(depth, extent.box, 0);
    if (isCrossed(inPart, depth)) {
      crossed.push({ view: own, mirrored, body: crossed.length, instance: index, place, part, matrix, box });
    } else if (inPart.cuttingPlanes(depth) !== REMOVED) {
      addWhole(place, place + 1);
    }
  };

  /** A full node of this level has `size` instances. */
  const visit = (level: number, node: number, size: number): void => {
    const kinds = tree.kinds[level][node];
    if (!(kinds & bit)) return;
    const depth = view.box ? level + 1 : 0;
    if (view.box) inAssembly.enter(depth, tree.levels[level], node * BOX);
    if (isCrossed(inAssembly, depth)) {
      if (size === 1) return addNearPlanes(node);
    } else {
      if (inAssembly.cuttingPlanes(depth) === REMOVED) return;
      if (kinds === bit) return addWhole(node * size, Math.min((node + 1) * size, tree.count));
    }
    const end = Math.min((node + 1) * BRANCHES, tree.kinds[level + 1].length);
    for (let child = node * BRANCHES; child < end; child++) visit(level + 1, child, size / BRANCHES);
  };

  inAssembly.start(view);
  visit(0, 0, tree.capacity);
}

export function select(assembly: ClipAssembly, view: EncodeView, format: CutFormat): Selection {
  const selection: Selection = { instances: assembly.snapshot(), whole: [], crossed: [] };
  for (const kind of KINDS)
    selectKind(assembly, kind, kind.clipped ? view : withoutUserPlanes(view), format, selection);
  return selection;
}
