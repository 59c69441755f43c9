import { Parser } from 'htmlparser2';
import { narrow } from '../shared/text.js';
import { isZip, unzip } from '../shared/zip.js';

/** Text is decoded in chunks, since a file may be longer than a string can be. */
const CHUNK_BYTES = 2 ** 18;

export type Attributes = Record<string, string | undefined>;

/** Paths ignore case, may be escaped, and may or may not begin with a slash. */
export const keyOf = (path: string): string =>
  path
    .replace(/(%[\da-f]{2})+/gi, (escaped) => new URLSearchParams(`=${escaped}`).get('')!)
    .replaceAll('\\', '/')
    .replace(/^\.?\//, '')
    .toLowerCase();

/** The files in a 3MF package. */
export class Archive {
  private readonly files: Map<string, Uint8Array>;
  private readonly size: number;
  private parsed = 0;

  constructor(
    bytes: Uint8Array,
    private readonly progress: (fraction: number) => void,
  ) {
    if (!isZip(bytes)) throw new Error('not a 3MF file: it is not a ZIP archive');
    // Slicers add the print job, which is large and of no use here.
    const files = unzip(bytes, (path) => !/\.gcode$/i.test(path));
    this.files = new Map(files.map(([path, data]) => [keyOf(path), data]));
    this.size = files.reduce((sum, [, data]) => sum + data.length, 0);
  }

  find(path: string): Uint8Array | undefined {
    return this.files.get(keyOf(path));
  }

  /** The path of the model that has the build. */
  rootPath(): string {
    let path: string | undefined;
    if (this.find('_rels/.rels'))
      this.walk('_rels/.rels', (_, { Type, Target }) => (path ??= Type?.endsWith('/3dmodel') ? Target : undefined));
    return path ?? '/3D/3dmodel.model';
  }

  /** Calls `visit` for each element of an XML file, with its name less any prefix. */
  walk(path: string, visit: (name: string, attributes: Attributes) => unknown): void {
    const found = this.find(path);
    if (!found) throw new Error(`it needs ${path}, which is not in its archive`);
    const bytes = narrow(found);
    let depth = 0;
    const onopentag = (name: string, attributes: Attributes): void => {
      depth++;
      visit(name.slice(name.indexOf(':') + 1), attributes);
    };
    const parser = new Parser({ onopentag, onclosetag: () => depth-- }, { xmlMode: true });
    const decoder = new TextDecoder();
    for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
      const chunk = bytes.subarray(start, start + CHUNK_BYTES);
      parser.write(decoder.decode(chunk, { stream: true }));
      this.progress(Math.min((this.parsed += chunk.length) / this.size, 1));
    }
    if (depth > 0) throw new Error(`truncated: ${path} ends within an element`);
  }
}
