import type { Matrix } from '../base/matrix.js';
import type { Part, Topology } from '../mesh/types.js';
import type { CappedPart, Section } from '../query/types.js';
import type { Geometry } from '../readback/types.js';

export interface ExportOptions {
  /** From the mesh's space to the file's. Affine and invertible. Default: identity. */
  model?: Matrix;
  /** The title, where the format has one. */
  name?: string;
  /**
   * By the index of the part, or for an assembly of the instance. `color` is linear rgb from 0 to 1. Parts with the same
   * `layer` share one in SVG and DXF. Default: "Part 1" and so on, in grey.
   */
  parts?: readonly ({ name?: string; color?: ArrayLike<number>; layer?: string } | undefined)[];
}

export interface GeometryExportOptions extends ExportOptions {
  /** That of the mesh. Default `'triangle-list'`. */
  topology?: Topology;
}

export interface SectionExportOptions extends ExportOptions {
  /** The length of 1 in the space that `model` maps into. Default `'mm'`. */
  unit?: 'mm' | 'cm' | 'm' | 'in' | 'ft';
  /** The axis that points up the page. In a plane across it, x points right. Default `'y'`. */
  up?: 'y' | 'z';
}

/** A range of indices, of which the last `capCount` are caps. */
export type PartInput = Part & Partial<Pick<CappedPart, 'capCount'>>;

/** What `cut.read()` gives in object space, with or without caps. Without `parts` it is one part. */
export interface GeometryInput extends Pick<Geometry, 'positions' | 'indices'> {
  attributes?: Geometry['attributes'];
  parts?: readonly PartInput[];
}

/** What is used of an entry of `cut.sections()`. */
export type SectionInput = Pick<Section, 'plane' | 'part' | 'normal' | 'loops' | 'chains' | 'instance'>;
