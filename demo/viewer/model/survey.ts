import type { Model, ModelMesh } from '../../files/model.js';
import { emptyBox, include, transformBox, union, type Box } from '../math/bounds.js';
import { toDisplay, type Color } from '../math/color.js';
import { pointIn } from '../math/vec3.js';
import type { Steps } from '../ui/steps.js';
import { capColorsOf } from './cap-colors.js';
import { creasesOf, type Creases } from './creases.js';
import { solidsOf } from './solids.js';

/** Beyond this many stored triangles, finding the creases would slow the opening. */
const MAX_CREASED_TRIANGLES = 500_000;

const CORNERS_PER_STEP = 16_384;

/** A model, with what the viewer works out about it once. */
export interface SurveyedModel extends Model {
  /** Its triangles: what has sections and can be picked. */
  surface?: ModelMesh;
  /** For each node that has instances, the box around them. */
  boxes: (Box | undefined)[];
  /** sRGB, for each instance of the surface. */
  capColors: Color[];
  creases?: Creases;
}

function* instanceBoxes(mesh: ModelMesh): Steps<Box[]> {
  const ownBoxes = new Map<number, Box>();
  for (const [part, { first, count }] of solidsOf(mesh)) {
    const box = emptyBox();
    for (let corner = first; corner < first + count; corner++) {
      include(box, pointIn(mesh.positions, mesh.indices[corner]));
      if (corner % CORNERS_PER_STEP === 0) yield;
    }
    ownBoxes.set(part, box);
  }
  const boxes: Box[] = [];
  for (const { part, matrix } of mesh.instances) {
    boxes.push(transformBox(matrix, ownBoxes.get(part)!));
    yield;
  }
  return boxes;
}

function* surveySurface(surface: ModelMesh, boxes: Box[], { nodes }: Model): Steps<Partial<SurveyedModel>> {
  const solids = solidsOf(surface);
  const capColors = yield* capColorsOf(
    surface.instances.map(({ part, node }, instance) => ({
      box: boxes[instance],
      node,
      color: toDisplay(solids.get(part)!.main.color),
      class: nodes[node].class,
    })),
  );
  const creases = surface.indices.length / 3 <= MAX_CREASED_TRIANGLES ? yield* creasesOf(surface) : undefined;
  return { surface, capColors, creases };
}

export function* survey(model: Model): Steps<SurveyedModel> {
  const surveyed: SurveyedModel = { ...model, boxes: model.nodes.map(() => undefined), capColors: [] };
  for (const mesh of model.meshes) {
    const boxes = yield* instanceBoxes(mesh);
    mesh.instances.forEach(({ node }, instance) => {
      const earlier = surveyed.boxes[node];
      surveyed.boxes[node] = earlier ? union([earlier, boxes[instance]]) : boxes[instance];
    });
    if (mesh.topology === 'triangle-list') Object.assign(surveyed, yield* surveySurface(mesh, boxes, model));
  }
  return surveyed;
}
