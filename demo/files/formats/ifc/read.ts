import { MathUtils, Matrix4 } from 'three';
import { IFCELEMENT, IFCMAPCONVERSION, IFCPROJECT, IFCSPACE, type FlatMesh, type PlacedGeometry } from 'web-ifc';
import { ensure } from '../../arrays.js';
import { checkPrimitiveCount } from '../../limits.js';
import type { Unit } from '../../model.js';
import type { Contents, Piece, Source } from '../../source.js';
import { fromSrgb } from '../shared/colors.js';
import { unitNamed } from '../shared/exchange.js';
import { quote } from '../shared/text.js';
import { IfcFile } from './file.js';
import { Structure } from './structure.js';

/** web-ifc turns a model so that y is up. This turns it back. */
const TO_FILE_AXES = new Matrix4(1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1);

/** web-ifc gives a position and a normal for each vertex. */
const TRIPLES_PER_VERTEX = 2;

/** The share of the time that parsing takes before meshing begins, roughly. */
const PARSING = 0.2;

/** Each element and each room is a body. Openings are the holes that they leave, and nothing more. */
export async function readIfc(source: Source): Promise<Contents> {
  const file = await IfcFile.open(source);
  const { api, model } = file;
  const structure = new Structure(file);
  const shapes = new Map<string, Piece[]>();
  const meshed = new Set<number>();
  const elementCount = api.GetLineIDsWithType(model, IFCELEMENT, true).size();
  let triangleCount = 0;

  function shapeOf({ geometryExpressID: id, hasColor, color: { x, y, z } }: PlacedGeometry): Piece[] {
    return ensure(shapes, [id, hasColor, x, y, z].join(), () => {
      const geometry = api.GetGeometry(model, id);
      const values = api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
      const indices = api.GetIndexArray(geometry.GetIndexData(), geometry.GetIndexDataSize());
      geometry.delete();
      checkPrimitiveCount((triangleCount += indices.length / 3));
      // Its normals are flat, so computed ones are better.
      const positions = { values, indices: indices.map((index) => TRIPLES_PER_VERTEX * index) };
      return [{ topology: 'triangle-list', positions, tint: hasColor ? fromSrgb(x, y, z) : undefined }];
    });
  }

  function add({ expressID, geometries }: FlatMesh): void {
    if (meshed.has(expressID)) return;
    for (let i = 0; i < geometries.size(); i++) {
      const placed = geometries.get(i);
      const shape = shapeOf(placed);
      if (shape[0].positions.indices.length === 0) continue;
      const matrix = new Matrix4().fromArray(placed.flatTransformation).premultiply(TO_FILE_AXES);
      structure.bodyOf(expressID).placements.push({ shape, matrix });
      meshed.add(expressID);
    }
    source.progress(PARSING + (1 - PARSING) * Math.min(meshed.size / (elementCount + 1), 1));
  }

  const inMetres = false;
  api.StreamAllMeshes(model, add, inMetres);
  api.StreamAllMeshesWithTypes(model, [IFCSPACE], add, inMetres);
  reportUnmeshed(file, meshed, source);
  reportMapConversion(file, source);
  const bodies = structure.list();
  // A file of rooms alone would otherwise show nothing.
  if (bodies.every(({ immaterial, placements }) => immaterial || placements.length === 0) && meshed.size > 0) {
    source.warn('The file has only spaces, so they are shown as if they were solid.');
    for (const body of bodies) body.immaterial = false;
  }
  return { bodies, unit: unitOf(file, source) };
}

function reportUnmeshed(file: IfcFile, meshed: Set<number>, { leaveOut }: Source): void {
  const [NAME, REPRESENTATION] = [2, 6];
  for (const id of file.api.GetLineIDsWithType(file.model, IFCELEMENT, true)) {
    const element = meshed.has(id) ? undefined : file.get(id);
    if (!element?.number(REPRESENTATION)) continue;
    const kind = file.api.GetNameFromTypeCode(element.type);
    if (!/Opening|Virtual|Feature/.test(kind))
      leaveOut('Elements whose shape could not be made', () => `${kind} ${quote(element.text(NAME))} (#${id})`);
  }
}

/** Plans are drawn along the building's axes, so the model stays in its own coordinates. */
function reportMapConversion(file: IfcFile, { warn }: Source): void {
  const [conversion] = file.all(IFCMAPCONVERSION);
  const [east = 0, north = 0, height = 0, cos = 1, sin = 0] = [2, 3, 4, 5, 6].map((place) => conversion?.number(place));
  if (!(east || north || height || sin)) return;
  const [x, y, z, angle] = [east, north, height, MathUtils.radToDeg(Math.atan2(sin, cos))].map((value) =>
    value.toLocaleString('en'),
  );
  warn(
    `Coordinates are the project's own. On the map their origin is at E ${x}, N ${y}, height ${z}, and x points ${angle}° north of east.`,
  );
}

function unitOf(file: IfcFile, { warn }: Source): Unit | undefined {
  const UNITS_IN_CONTEXT = 8;
  const assignment = file.get(file.all(IFCPROJECT)[0]?.number(UNITS_IN_CONTEXT));
  const units = assignment?.numbers(0).map((id) => file.get(id)?.words() ?? []);
  // After a unit's type comes its name, which for a metric one may have a prefix.
  const name =
    units
      ?.find(([type]) => type === 'LENGTHUNIT')
      ?.slice(1)
      .join('') ?? 'metre';
  const unit = unitNamed(name);
  if (!unit) warn(`Lengths are in the file's own unit, ${quote(name)}.`);
  return unit;
}
