import { Matrix4 } from 'three';
import { ensure } from '../../arrays.js';
import { checkInstanceCount } from '../../limits.js';
import { METRES_PER, type Unit } from '../../model.js';
import { baseName, stem } from '../../select.js';
import type { Body, Contents, Source } from '../../source.js';
import { unitNamed } from '../shared/exchange.js';
import { quote } from '../shared/text.js';
import { Archive, keyOf } from './archive.js';
import { readDocument, type Document, type Reference, type Resource } from './document.js';

const METRES_PER_MICRON = 1e-6;

/** Each item of the build is a body, and each component is the child of one. An object's mesh is one shape. */
export function read3mf(source: Source): Contents {
  const archive = new Archive(source.bytes, source.progress);
  const documents = new Map<string, Document>();
  const documentAt = (path: string): Document =>
    ensure(documents, keyOf(path), () => readDocument(archive, path, source));
  const root = documentAt(archive.rootPath());
  const unit: Unit = unitNamed(root.unit) ?? 'mm';
  const bodies: Body[] = [];
  const ancestors = new Set<Resource>();

  /** @param outer,metres The place and the unit of the document that makes the reference. */
  function add({ path, id, matrix: local }: Reference, parent: Body | undefined, outer: Matrix4, metres: number): void {
    const document = documentAt(path);
    const object = document.objects.get(id);
    if (!object) throw new Error(`damaged: it refers to object ${quote(id)} of ${path}, which does not exist`);
    if (ancestors.has(object)) throw new Error(`damaged: object ${quote(id)} contains itself`);
    const name =
      object.name || (document !== root && document.objects.size === 1 ? stem(baseName(path)) : `Object ${id}`);
    // Slicers keep their modifiers and negative volumes as such objects.
    if (object.type === 'other') return source.leaveOut('Objects that are not to be built', () => quote(name));

    const ownMetres = metresIn(document.unit);
    const matrix = outer
      .clone()
      .multiply(local)
      .multiply(scaling(ownMetres / metres));
    const body = { name, parent, placements: [{ shape: object.triangles.toShape(), matrix }] };
    checkInstanceCount(bodies.push(body));
    ancestors.add(object);
    for (const component of object.components) add(component, body, matrix, ownMetres);
    ancestors.delete(object);
  }

  if (root.build.length === 0) throw new Error('its build has no items');
  const metres = metresIn(root.unit);
  for (const item of root.build) add(item, undefined, scaling(metres / METRES_PER[unit]), metres);
  return { bodies, unit };
}

const scaling = (factor: number): Matrix4 => new Matrix4().makeScale(factor, factor, factor);

function metresIn(name: string): number {
  const unit = unitNamed(name);
  if (!unit && name !== 'micron') throw new Error(`the unit ${quote(name)} is not supported`);
  return unit ? METRES_PER[unit] : METRES_PER_MICRON;
}
