import type { Topology } from 'webgpu-clip';
import { ensure, List } from '../../arrays.js';
import { CORNERS, NONE, type Source } from '../../source.js';
import { Scanner } from '../shared/scanner.js';
import { quote } from '../shared/text.js';

/** The faces, lines or points of one group and one material. */
export class Run {
  /** How many corners each statement has. */
  readonly sizes = new List(Uint32Array);
  /** For each corner, counted from 0. A uv or a normal may be `NONE`, or out of range. */
  readonly vertices = new List(Uint32Array);
  readonly uvs = new List(Uint32Array);
  readonly normals = new List(Uint32Array);

  constructor(
    readonly object: string,
    readonly group: string,
    readonly material: string,
    readonly topology: Topology,
  ) {}
}

const FREE_FORM = /^(cstype|deg|bmat|step|curv2?|surf|parm|trim|hole|scrv|sp|end|con|vp|ctech|stech)$/;
const DISPLAY = /^(mg|bevel|[cd]_interp|lod|maplib|usemap|shadow_obj|trace_obj)$/;
/** What exporters call the absence of a group. */
const NO_GROUP = /^(default|off|\(null\))$/i;

/** The name or path that fills the rest of a line. It may hold a "#", though not one that stands alone. */
export const nameOn = (text: Scanner): string =>
  text
    .rest()
    .replace(/(^|\s+)#\s.*/, '')
    .replace(/\s+/g, ' ');

/** What the statements of an OBJ file say. */
export class Statements {
  readonly positions = new List(Float64Array);
  /** sRGB, up to the last vertex that has a colour. NaN for those that have none. */
  readonly colors = new List(Float32Array);
  readonly normals = new List(Float32Array);
  /** With v downwards. */
  readonly uvs = new List(Float32Array);
  readonly runs = new Map<string, Run>();
  /** What follows each `mtllib`. */
  readonly libraries = new Set<string>();
  readonly text: Scanner;
  private readonly names = { object: '', group: '', material: '' };
  private run?: Run;
  /** A face may refer to a vertex further down, so the highest index is checked at the end. */
  private readonly highest = { index: 0, line: 0 };

  constructor(private readonly source: Source) {
    const text = (this.text = new Scanner(source));
    while (text.nextLine()) {
      if (text.accept('v')) this.readVertex();
      else if (text.accept('f')) this.readCorners('triangle-list');
      else if (text.accept('vn')) for (let axis = 0; axis < 3; axis++) this.normals.push(this.optional(NaN));
      else if (text.accept('vt')) this.readUv();
      else if (text.accept('l')) this.readCorners('line-list');
      else if (text.accept('p')) this.readCorners('point-list');
      else if (text.more() && !text.accept('s')) this.readOther(text.word().toLowerCase());
    }
    const { index, line } = this.highest;
    if (index > this.positions.length / 3)
      throw new Error(`line ${line}: the index ${index} is out of range: there is no such vertex`);
  }

  private optional(otherwise: number): number {
    return this.text.more() ? this.text.number() : otherwise;
  }

  private readUv(): void {
    this.uvs.push(this.optional(0));
    this.uvs.push(1 - this.optional(0));
  }

  /** After x, y and z may come a weight, or a colour with or without alpha. */
  private readVertex(): void {
    const { text, positions, colors } = this;
    for (let axis = 0; axis < 3; axis++) {
      if (!text.more()) throw text.error('a vertex needs three coordinates');
      positions.push(text.finite());
    }
    if (!text.more()) return;
    const extra: number[] = [];
    while (text.more()) extra.push(text.number());
    if (extra.length === 2 || extra.length > 4) throw text.error(`a vertex has ${3 + extra.length} numbers`);
    if (extra.length === 1) return;
    while (colors.length < positions.length - 3) colors.push(NaN);
    for (let i = 0; i < 3; i++) colors.push(extra[i]);
    if (Number.isNaN(extra[0] + extra[1] + extra[2]))
      this.source.leaveOut('Vertex colours that are not numbers', () => `line ${text.line}`);
  }

  private readCorners(topology: Topology): void {
    const { text } = this;
    const { sizes, vertices, uvs, normals } = this.runOf(topology);
    let [size, firstSlashes] = [0, 0];
    for (; text.more(); size++) {
      let slashes = 0;
      vertices.push(this.readVertexIndex());
      uvs.push(text.acceptSlash() && ++slashes ? this.readOtherIndex(this.uvs.length / 2) : NONE);
      normals.push(text.acceptSlash() && ++slashes ? this.readOtherIndex(this.normals.length / 3) : NONE);
      if (size === 0) firstSlashes = slashes;
      else if (slashes < firstSlashes && !text.more() && !text.terminated) throw text.error('a corner is unfinished');
    }
    if (size >= CORNERS[topology]) return sizes.push(size);
    if (!text.terminated) throw text.error(`it needs at least ${CORNERS[topology]} vertices`);
    for (const list of [vertices, uvs, normals]) list.length -= size;
    this.source.leaveOut('Faces and lines with too few vertices', () => `line ${text.line}`);
  }

  /** Indices count from 1, or back from the latest entry. */
  private readVertexIndex(): number {
    const { text, highest } = this;
    const [index, count] = [text.index(), this.positions.length / 3];
    if (index === 0 || index < -count) throw text.error(`the index "${index}" is invalid`);
    if (index > highest.index) [highest.index, highest.line] = [index, text.line];
    return index < 0 ? count + index : index - 1;
  }

  /** The shape does not depend on these, so a bad one counts as none. */
  private readOtherIndex(count: number): number {
    const index = this.text.index();
    const resolved = index < 0 ? count + index : index - 1;
    return resolved >= 0 && resolved < NONE ? resolved : NONE;
  }

  private runOf(topology: Topology): Run {
    if (this.run?.topology === topology) return this.run;
    const { object, group, material } = this.names;
    const key = [object, group, material, topology].join('\n');
    return (this.run = ensure(this.runs, key, () => new Run(object, group, material, topology)));
  }

  /** Programs add statements of their own, so an unknown word is a warning. Anything else is damage. */
  private readOther(keyword: string): void {
    const { text, names, source } = this;
    this.run = undefined;
    if (keyword === 'o') Object.assign(names, { object: nameOn(text), group: '' });
    else if (keyword === 'g') names.group = nameOn(text).replace(NO_GROUP, '');
    else if (keyword === 'usemtl') names.material = nameOn(text);
    else if (keyword === 'mtllib') this.libraries.add(nameOn(text));
    else if (FREE_FORM.test(keyword)) {
      source.warn('Free-form curves and surfaces are not shown.');
      while (text.rest().endsWith('\\') && text.nextLine());
    } else if (DISPLAY.test(keyword)) return;
    else if (/^[a-z_]+:?$/.test(keyword) && text.terminated)
      source.warn(`The statement ${quote(keyword)} was ignored.`);
    else throw text.error(`${quote(keyword)} is not an OBJ statement`);
  }
}
