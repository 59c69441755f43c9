import type { Source } from '../source.js';
import { Lines } from './text.js';

/** Reads an OBJ file statement by statement, with continued lines joined and comments removed. */
export class ObjLines extends Lines {
  /** @param from,to The share of the file's progress that this pass over it makes. */
  constructor(source: Source, from: number, to: number) {
    super({ ...source, progress: (fraction) => source.progress(from + (to - from) * fraction) });
  }

  override next(): string | undefined {
    let line = super.next();
    while (line?.startsWith('#')) line = super.next();
    // A name or a path may end in a backslash or hold a "#"; a number may not.
    if (!line || /^(o|g|usemtl|mtllib)\s/i.test(line)) return line?.replace(/\s+#\s.*/, '');
    while (line.endsWith('\\')) {
      const rest = super.next();
      if (!rest) throw this.error('truncated: the last line is continued');
      line = `${line.slice(0, -1)} ${rest}`;
    }
    return line.includes('#') ? line.replace(/(\s+#.*|#(?!ind|inf|qnan).*)/i, '') : line;
  }
}
