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
/** A pass has an entry point, or the function that the one in each.wgsl calls. */
const PASS = /@(compute|vertex)|fn handle\(/;
const CALLS_PASS = /(?<!fn )\bhandle\(/;
const SWIZZLE = /^([xyzw]{1,4}|[rgba]{1,4})$/;

const pairs = (firsts: string, seconds: string): string[] =>
  ['', ...seconds].flatMap((second) => [...firsts].map((first) => first + second));
/** No word of WGSL looks like one of these. Two common letters compress better than one capital. */
const GLOBAL_NAMES = pairs('etnrios', LETTERS.replace('f', '')).filter((name) => name.length > 1);
const MEMBER_NAMES = pairs(LETTERS.replace(/[xyzw]/g, ''), '123');
const LOCAL_NAMES = pairs(LETTERS, '123');

const namesIn = (code: string, pattern: RegExp): string[] => [...code.matchAll(pattern)].map(([, a, b]) => a ?? b);

/**
 * Gives each name the first of `shorts` that no name in a scope with it has.
 * Names that never meet thus share one, which compresses better.
 */
function abbreviate(names: string[], shorts: string[], scopes = [names]): Map<string, string> {
  const given = new Map<string, string>();
  for (const name of new Set(names)) {
    const neighbours = scopes.filter((scope) => scope.includes(name)).flat();
    const taken = new Set(neighbours.map((other) => given.get(other)));
    given.set(
      name,
      shorts.find((short) => !taken.has(short))!,
    );
  }
  return given;
}

/** The globals of a shader made from `file`: its own, and those of the files that it draws on, directly or not. */
function scopeOf(file: string, files: string[]): string[] {
  const callers = file.includes('fn handle(') ? files.filter((other) => CALLS_PASS.test(other)) : [];
  const joined = new Set([file, ...callers]);
  for (const user of joined) {
    const words = new Set(user.split(/\W+/));
    for (const other of files) {
      if (!PASS.test(other) && namesIn(other, GLOBAL).some((name) => words.has(name))) joined.add(other);
    }
  }
  return namesIn([...joined].join(''), GLOBAL);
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

/** A function that shortens any one of `files`. Globals get two letters, members and locals one. */
export function shortenerFor(files: string[]): (code: string) => string {
  const all = files.join('');
  const kept = new Set(namesIn(all, HOST));
  const structs = declarationsOf(all).filter((declaration) => STRUCT.test(declaration));

  const globalNames = namesIn(all, GLOBAL).filter((name) => !kept.has(name));
  const memberNames = namesIn(structs.join(''), MEMBER).filter((name) => !SWIZZLE.test(name));
  const scopes = files.map((file) => scopeOf(file, files));
  const globals = abbreviate(globalNames, GLOBAL_NAMES, scopes);
  const members = abbreviate(
    memberNames,
    MEMBER_NAMES,
    structs.map((struct) => namesIn(struct, MEMBER)),
  );

  function shorten(declaration: string): string {
    const locals = FUNCTION.test(declaration) ? namesIn(declaration, LOCAL) : [];
    const own = STRUCT.test(declaration) ? members : abbreviate(locals, LOCAL_NAMES);
    return declaration.replace(NAME, (match, dot: string, name?: string, at = 0) => {
      if (!name) return match;
      if (dot) return dot + (members.get(name) ?? name);
      const isCalled = declaration[at + name.length] === '(';
      return (isCalled ? undefined : own.get(name)) ?? globals.get(name) ?? name;
    });
  }
  return (code) => declarationsOf(code).map(shorten).join('');
}
