import { Matrix4 } from 'three';
import { List } from '../../arrays.js';
import type { Source } from '../../source.js';
import { quote } from '../shared/text.js';
import type { Archive, Attributes } from './archive.js';
import { Properties } from './properties.js';
import { Triangles } from './triangles.js';

/** An item of the build, or a component of an object. */
export interface Reference {
  /** The model file that has the object. */
  path: string;
  id: string;
  matrix: Matrix4;
}

export interface Resource {
  name: string;
  type: string;
  triangles: Triangles;
  components: Reference[];
}

/** One model file of a package. */
export interface Document {
  unit: string;
  objects: Map<string, Resource>;
  build: Reference[];
}

/** The extensions that are read, or that leave the meshes whole: by the last word of their namespaces. */
const HARMLESS = /\/(core|material|production|slice|trianglesets|alternatives)\//;

export function readDocument(archive: Archive, path: string, source: Source): Document {
  const document: Document = { unit: 'millimeter', objects: new Map(), build: [] };
  const properties = new Properties(archive, source);
  let positions = new List(Float64Array);
  let object: Resource | undefined;

  archive.walk(path, (name, attributes) => {
    if (name === 'vertex') {
      for (const word of [attributes.x, attributes.y, attributes.z]) positions.push(toNumber(word));
    } else if (name === 'triangle') object?.triangles.add(attributes);
    else if (name === 'component') object?.components.push(toReference(attributes, path));
    else if (name === 'item') document.build.push(toReference(attributes, path));
    else if (name === 'object') {
      positions = new List(Float64Array);
      const triangles = new Triangles(positions, attributes, properties);
      object = { name: attributes.name ?? '', type: attributes.type ?? 'model', triangles, components: [] };
      document.objects.set(attributes.id ?? '', object);
    } else if (name === 'model') {
      document.unit = attributes.unit ?? document.unit;
      checkExtensions(attributes);
    } else if (name === 'beamlattice' || name === 'booleanshape')
      source.leaveOut('Beam lattices and Boolean shapes', () => `that of ${quote(object?.name || 'an object')}`);
    else properties.add(name, attributes);
  });
  return document;
}

function checkExtensions(attributes: Attributes): void {
  for (const prefix of attributes.requiredextensions?.match(/\S+/g) ?? []) {
    const namespace = attributes[`xmlns:${prefix}`] ?? prefix;
    if (!HARMLESS.test(namespace)) throw new Error(`it needs the extension ${namespace}, which is not supported`);
  }
}

/** Some exporters write the decimal comma of their locale. */
function toNumber(word = ''): number {
  const value = Number(word.replace(',', '.') || NaN);
  if (!Number.isFinite(value)) throw new Error(`damaged: ${quote(word)} is not a finite number`);
  return value;
}

function toReference(attributes: Attributes, ownPath: string): Reference {
  const pathKey = Object.keys(attributes).find((key) => key.endsWith(':path'));
  const matrix = new Matrix4();
  const values = attributes.transform?.match(/\S+/g)?.map(toNumber);
  if (values && values.length !== 12)
    throw new Error(`damaged: a transform has ${values.length} numbers instead of 12`);
  // They are the four columns, each without its last row.
  values?.forEach((value, i) => (matrix.elements[i + Math.floor(i / 3)] = value));
  return { path: (pathKey && attributes[pathKey]) || ownPath, id: attributes.objectid ?? '', matrix };
}
