import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const ROOT = resolve(import.meta.dirname, '../..');
const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((file) => `docs/${file}`)].filter((page) =>
  page.endsWith('.md'),
);

const read = (page) => readFileSync(resolve(ROOT, page), 'utf8');
const proseOf = (page) => read(page).replace(/```.*?```/gs, '');

/** Each snippet as a module of its own, after blank lines that give it the page's line numbers. */
const snippetsOf = (page) =>
  [...read(page).matchAll(/^ *```(?:ts|typescript)\n(.*?)^ *```/gms)].map(({ 1: code, index, input }, i) => [
    join(ROOT, `${page}.${i}.ts`).replaceAll('\\', '/'),
    `${input.slice(0, index).replace(/.+/g, '')}\n${code}export {};`,
  ]);

/** The anchors that GitHub gives to a page's headings. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test('every TypeScript snippet type-checks against the source', () => {
  const snippets = new Map(PAGES.flatMap(snippetsOf));
  expect(snippets.size).toBeGreaterThan(0);

  const { options } = ts.parseJsonConfigFileContent(JSON.parse(read('tsconfig.json')), ts.sys, ROOT);
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => snippets.get(file) ?? ts.sys.readFile(file);
  const program = ts.createProgram([...snippets.keys()], options, host);
  const faults = [...snippets.keys()]
    .map((file) => program.getSourceFile(file))
    .flatMap((source) => [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)]);
  expect(ts.formatDiagnostics(faults, host)).toBe('');
});

test.each(PAGES)('the relative links and images of %s resolve', (page) => {
  const targets = [...proseOf(page).matchAll(/(?:\]\(|^\[.+\]: |(?:src|href)=")([^\s)"]+)/gm)].map(([, url]) => url);
  const broken = targets.filter((target) => {
    if (/^\w+:/.test(target)) return false;
    const [path, anchor] = decodeURI(target).split('#');
    const file = path ? resolve(ROOT, dirname(page), path) : resolve(ROOT, page);
    return !existsSync(file) || (anchor && file.endsWith('.md') && !anchorsOf(file).includes(anchor));
  });
  expect(broken).toEqual([]);
});
