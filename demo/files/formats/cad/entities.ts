/** An entity of a STEP file, read no further than into its strings and its references. */
export interface Entity {
  /** Empty for a complex entity, which is of several types. */
  type: string;
  /** Its parameters, with the strings emptied. */
  text: string;
  strings: string[];
  references: number[];
}

/** The types that tell of products, units and documents, and of how many faces a solid has. The bulk is geometry. */
const TYPES =
  /PRODUCT\w*|NEXT_ASSEMBLY_USAGE_OCCURRENCE|\w*REPRESENTATION(?:_RELATIONSHIP)?|\w*BREP\w*|\w+_SHELL|SHELL_BASED_SURFACE_MODEL|DOCUMENT\w*|APPLIED_EXTERNAL\w*/;
const STATEMENT = new RegExp(`#(\\d+)\\s*=\\s*(${TYPES.source})?\\s*(\\([^';]*(?:'[^']*'[^';]*)*);`, 'g');
const STRING = /'((?:[^']|'')*)'/g;

/** Undoes the escapes of a string: a doubled quote or backslash, and characters in hexadecimal or with the top bit set. */
const unescape = (text: string): string =>
  text
    .replace(/[\r\n]/g, '')
    .replace(
      /''|\\\\|\\X\\(\w\w)|\\X[24]\\(\w*)\\X0\\|\\S\\(.)/g,
      (match, byte?: string, wide?: string, low?: string) => {
        if (low) return String.fromCharCode(low.charCodeAt(0) + 0x80);
        const digits = (byte ?? wide)?.match(match.startsWith('\\X4') ? /.{8}/g : /.{1,4}/g);
        return (
          digits?.map((code) => String.fromCodePoint(Math.min(parseInt(code, 16) || 0, 0x10ffff))).join('') ?? match[0]
        );
      },
    );

/** What a STEP file says besides its geometry. */
export class Entities {
  private readonly byId = new Map<number, Entity>();

  constructor(file: string) {
    for (const [, id, type = '', parameters] of file.matchAll(STATEMENT)) {
      const text = parameters.replace(STRING, "''");
      this.byId.set(Number(id), {
        type,
        text,
        strings: Array.from(parameters.matchAll(STRING), ([, string]) => unescape(string)),
        references: Array.from(text.matchAll(/#(\d+)/g), ([, reference]) => Number(reference)),
      });
    }
  }

  /** In the order of the file. */
  ofType(pattern: RegExp): Entity[] {
    return [...this.byId.values()].filter(({ type }) => pattern.test(type));
  }

  /** The complex entities that have this among their types. */
  having(type: string): Entity[] {
    return this.ofType(/^$/).filter(({ text }) => text.includes(type));
  }

  /** Those of its references that are of the types kept here. */
  referredBy(entity: Entity | undefined): Entity[] {
    return entity?.references.flatMap((id) => this.byId.get(id) ?? []) ?? [];
  }
}
