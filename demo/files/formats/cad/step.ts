import type { OcctMesh } from 'occt-import-js';
import { groupBy } from '../../arrays.js';
import { formatCount } from '../../limits.js';
import type { Unit } from '../../model.js';
import type { Contents, Source } from '../../source.js';
import { checkExchangeFile, unitNamed } from '../shared/exchange.js';
import { decode } from '../shared/text.js';
import { Entities } from './entities.js';
import { tessellate, toBodies } from './occt.js';
import { restoreProducts } from './products.js';

export async function readStep(source: Source): Promise<Contents> {
  const bytes = checkExchangeFile(source.bytes, 'a STEP');
  const entities = new Entities(decode(bytes, source.warn));
  const { root, meshes } = await tessellate('ReadStepFile', externalFiles(entities), { ...source, bytes });
  reportMissing(entities, meshes, source);
  const unit = unitOf(entities) ?? 'mm';
  return { bodies: toBodies(restoreProducts(root, meshes, entities), meshes, unit, source), unit };
}

/** Open CASCADE passes over what it cannot read. Copies only add faces, so fewer than the file has means a loss. */
function reportMissing(entities: Entities, meshes: OcctMesh[], { warn }: Source): void {
  const declared = new Set(entities.ofType(/^(CLOSED|OPEN)_SHELL$/).flatMap(({ references }) => references)).size;
  const read = meshes.reduce((sum, mesh) => sum + mesh.brep_faces.length, 0);
  if (read < declared)
    warn(`At least ${formatCount(declared - read)} of its ${formatCount(declared)} faces could not be read.`);
  if (entities.ofType(/^TESSELLATED_SHAPE_REPRESENTATION$/).length > 0)
    warn('Shapes that are stored as triangles are not shown.');
}

/** The unit that most shapes are given in. A file in inches mentions millimetres too, to define the inch. */
function unitOf(entities: Entities): Unit | undefined {
  const names = entities
    .having('GLOBAL_UNIT_ASSIGNED_CONTEXT')
    .flatMap((context) => entities.referredBy(context))
    .filter(({ text }) => text.includes('LENGTH_UNIT'))
    .map(({ text, strings }) => strings[0] ?? `${/\.(\w+)\.\s*,\s*\.METRE\./.exec(text)?.[1] ?? ''}metre`);
  const [commonest] = groupBy(names.map(unitNamed), (unit) => unit).sort((a, b) => b.length - a.length);
  return commonest?.[0];
}

/** Documents may be drawings and notes too, so only those that are named as models count. */
function externalFiles(entities: Entities): string[] {
  const documents =
    /^(DOCUMENT(_FILE)?|APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT|PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS)$/;
  const names = entities.ofType(documents).flatMap(({ strings }) => strings);
  return [...new Set(names.filter((name) => /\.(ste?p|stpz|p21|jt|ige?s|catpart|sldprt|prt|x_t)$/i.test(name)))];
}
