// Shortens the names in WGSL files that are concatenated at run time, and so must agree on them.
// It expects compacted code: no comments, and no spaces around punctuation.

/** An identifier with the `.` before it, if any. Attributes with fixed words match whole, and so stay as they are. */
const NAME = /@(?:builtin|interpolate)\(.*?\)|@\w+|var<.*?>|(\.?)\b([a-z_]\w*)/gi;
const STRUCT = /^struct /;
const FUNCTION = /\bfn /;
const GLOBAL = /\b(?:fn|struct|alias|const|var<(?:private|workgroup)>) ?(\w+)/g;
const LOCAL = /\b(?:let|var) (\w+)|[(),](\w+):/g;
const MEMBER = /(\w+):/g;
/** What the host refers to by name: bound variables, and the entry points of render pipelines. */
const HOST = /@binding\(\d+\)var(?:<.*?>| )(\w+)|@(?:vertex|fragment) fn (\w+)/g;
/** In the order of their frequency in minified JavaScript, beside which they are compressed. */
const LETTERS = 'etnriaoscludfpmhgvybxwkjqz';
const SWIZZLE = /^([xyzw]{1,4}|[rgba]{1,4})$/;

const namesIn = (code: string, pattern: RegExp): string[] => [...code.matchAll(pattern)].map(([, a, b]) => a ?? b);

/** Gives the names, in turn, one of `letters`, and a digit after it once those run out. No word of WGSL looks so. */
function abbreviate(names: string[], letters: string): Map<string, string> {
  const short = (i: number): string => letters[i % letters.length] + (Math.floor(i / letters.length) || '');
  return new Map([...new Set(names)].map((name, i) => [name, short(i)]));
}

/** Splits code into its top-level declarations. */
function declarationsOf(code: string): string[] {
  const declarations = [''];
  let depth = 0;
  for (const character of code) {
    declarations[declarations.length - 1] += character;
    depth += Number(character === '{') - Number(character === '}');
    if (depth === 0 && '};'.includes(character)) declarations.push('');
  }
  return declarations;
}

/** A function that shortens any one of `files`. Globals get capitals, members and locals small letters. */
export function shortenerFor(files: string[]): (code: string) => string {
  const all = files.join('');
  const kept = new Set(namesIn(all, HOST));
  const structs = declarationsOf(all).filter((declaration) => STRUCT.test(declaration));
  const uses = new Map<string, number>();
  for (const word of all.split(/\W+/)) uses.set(word, (uses.get(word) ?? 0) + 1);
  const commonestFirst = (names: string[]): string[] => names.sort((a, b) => uses.get(b)! - uses.get(a)!);

  const globalNames = namesIn(all, GLOBAL).filter((name) => !kept.has(name));
  const memberNames = namesIn(structs.join(''), MEMBER).filter((name) => !SWIZZLE.test(name));
  const globals = abbreviate(commonestFirst(globalNames), LETTERS.toUpperCase());
  const members = abbreviate(commonestFirst(memberNames), LETTERS.replace(/[xyzwrgba]/g, ''));

  function shorten(declaration: string): string {
    const locals = FUNCTION.test(declaration) ? namesIn(declaration, LOCAL) : [];
    const own = STRUCT.test(declaration) ? members : abbreviate(locals, LETTERS);
    return declaration.replace(NAME, (match, dot: string, name?: string, at = 0) => {
      if (!name) return match;
      if (dot) return dot + (members.get(name) ?? name);
      const isCalled = declaration[at + name.length] === '(';
      return (isCalled ? undefined : own.get(name)) ?? globals.get(name) ?? name;
    });
  }
  return (code) => declarationsOf(code).map(shorten).join('');
}
