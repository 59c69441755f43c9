// Small files in the formats of CAD, BIM and 3D printing.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { zipSync } from 'fflate';
import { FACES, text, VERTICES } from './samples.ts';

/** One of the files that occt-import-js comes with. */
export const occtSample = (path) =>
  readFileSync(createRequire(import.meta.url).resolve(`occt-import-js/test/testfiles/${path}`));

/** The tetrahedron as a 3MF mesh. `properties` gives more attributes for each triangle. */
export const meshXml = (properties = []) =>
  text(
    ['<mesh><vertices>', VERTICES.map(([x, y, z]) => `<vertex x="${x}" y="${y}" z="${z}"/>`), '</vertices><triangles>'],
    FACES.map(([a, b, c], i) => `<triangle v1="${a}" v2="${b}" v3="${c}" ${properties[i] ?? ''}/>`),
    '</triangles></mesh>',
  );

export const modelXml = ({
  resources = `<object id="1">${meshXml()}</object>`,
  build = '<item objectid="1"/>',
  attributes = '',
} = {}) =>
  `<?xml version="1.0"?><model ${attributes}><resources>${resources}</resources><build>${build}</build></model>`;

export const threeMf = (model = modelXml(), others = {}) =>
  zipSync(
    Object.fromEntries(
      Object.entries({ '3D/3dmodel.model': model, ...others }).map(([path, content]) => [path, Buffer.from(content)]),
    ),
  );

/**
 * Two storeys, 3 apart. The lower has a red wall of 4 × 1 × 3 with an opening of 1 × 1, and a room. The upper has two
 * columns of one shape, 1 × 1 × 2.
 */
export function house({ unit = 'IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)', site = [0, 0, 0], more = () => {} } = {}) {
  const lines = [];
  const add = (entity) => `#${lines.push(`#${lines.length + 1}=${entity};`)}`;
  const reals = (...values) => values.map((value) => value.toFixed(4)).join();
  const axes = (point) => add(`IFCAXIS2PLACEMENT3D(${add(`IFCCARTESIANPOINT((${reals(...point)}))`)},$,$)`);
  const place = (point, within = '$') => add(`IFCLOCALPLACEMENT(${within},${axes(point)})`);
  const rooted = (type, name, rest) =>
    add(`${type}('${String(lines.length).padStart(22, '0')}',$,'${name}',$,${rest})`);
  const context = add(`IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,${axes([0, 0, 0])},$)`);
  const represent = (kind, item) => add(`IFCSHAPEREPRESENTATION(${context},'Body','${kind}',(${item}))`);
  const shape = (kind, item) => add(`IFCPRODUCTDEFINITIONSHAPE($,$,(${represent(kind, item)}))`);
  function box(x, y, z) {
    const centre = add(`IFCAXIS2PLACEMENT2D(${add(`IFCCARTESIANPOINT((${reals(x / 2, y / 2)}))`)},$)`);
    const profile = add(`IFCRECTANGLEPROFILEDEF(.AREA.,$,${centre},${reals(x, y)})`);
    return add(`IFCEXTRUDEDAREASOLID(${profile},${axes([0, 0, 0])},${add('IFCDIRECTION((0.,0.,1.))')},${reals(z)})`);
  }

  const project = rooted('IFCPROJECT', 'House', `$,$,$,(${context}),${add(`IFCUNITASSIGNMENT((${add(unit)}))`)}`);
  const ground = place(site);
  const [low, high] = [0, 3].map((z) => place([0, 0, z], ground));
  const upper = rooted('IFCBUILDINGSTOREY', 'Upper', `$,${high},$,$,.ELEMENT.,3.`);
  const lower = rooted('IFCBUILDINGSTOREY', 'Erdgescho\\X2\\00DF\\X0\\', `$,${low},$,$,.ELEMENT.,0.`);
  rooted('IFCRELAGGREGATES', '', `${project},(${upper},${lower})`);

  const slab = box(4, 1, 3);
  const red = add(`IFCSURFACESTYLESHADING(${add('IFCCOLOURRGB($,1.,0.,0.)')},0.)`);
  add(`IFCSTYLEDITEM(${slab},(${add(`IFCSURFACESTYLE($,.BOTH.,(${red}))`)}),$)`);
  const wall = rooted('IFCWALL', 'Wall', `$,${place([0, 0, 0], low)},${shape('SweptSolid', slab)},$,$`);
  const opening = rooted(
    'IFCOPENINGELEMENT',
    'Hole',
    `$,${place([1, -1, 1], low)},${shape('SweptSolid', box(1, 3, 1))},$,$`,
  );
  rooted('IFCRELVOIDSELEMENT', '', `${wall},${opening}`);
  const room = rooted('IFCSPACE', '1', `$,${place([0, 1, 0], low)},${shape('SweptSolid', box(4, 4, 3))},'Hall',$,$,$`);
  rooted('IFCRELAGGREGATES', '', `${lower},(${room})`);
  rooted('IFCRELCONTAINEDINSPATIALSTRUCTURE', '', `(${wall}),${lower}`);

  const map = add(`IFCREPRESENTATIONMAP(${axes([0, 0, 0])},${represent('SweptSolid', box(1, 1, 2))})`);
  const unmoved = add(`IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,${add('IFCCARTESIANPOINT((0.,0.,0.))')},$,$)`);
  const columns = [0, 3].map((x) => {
    const mapped = shape('MappedRepresentation', add(`IFCMAPPEDITEM(${map},${unmoved})`));
    return rooted('IFCCOLUMN', `Column at ${x}`, `$,${place([x, 0, 0], high)},${mapped},$,$`);
  });
  rooted('IFCRELCONTAINEDINSPATIALSTRUCTURE', '', `(${columns}),${upper}`);
  more({ add, rooted, shape, context, low, project, lower });

  const header = ["FILE_DESCRIPTION((''),'2;1');", "FILE_NAME('','',(''),(''),'','','');", "FILE_SCHEMA(('IFC4'));"];
  return text('ISO-10303-21;', 'HEADER;', header, 'ENDSEC;', 'DATA;', lines, 'ENDSEC;', 'END-ISO-10303-21;');
}
