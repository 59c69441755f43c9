// The build renames internal properties. That is safe only for a name that nothing else knows.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, inject, test } from 'vitest';
import { INTERNAL_NAMES, SHORT_NAMES } from '../../scripts/internal-names.ts';

const root = inject('checkout');
const filesIn = (folder, ending) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((file) => file.endsWith(ending))
    .map((file) => join(root, folder, file));
const textOf = (...files) => files.map((file) => readFileSync(file, 'utf8')).join('\n');
const internalIn = (text, pattern) =>
  [...text.matchAll(pattern)].map(([, name]) => name).filter((name) => INTERNAL_NAMES.includes(name));

test('no internal name is public, a member of three.js, a bound variable or a pass', () => {
  const declared = textOf(join(root, 'api/report.md'), join(root, 'src/three/internals.ts'));
  expect(internalIn(declared, /(?:^|[{;])\s*(?:readonly |get )?(\w+)\??[:(<]/gm)).toEqual([]);
  expect(internalIn(textOf(...filesIn('wgsl', '.wgsl')), /@binding\(\d+\) var(?:<.*?>)? (\w+)/g)).toEqual([]);
  expect(internalIn(filesIn('wgsl', '.wgsl').join(), /(\w+)\.wgsl/g)).toEqual([]);
});

test('every use of an internal name is of a property that the library declares, and none is a string', () => {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const files = filesIn('src', '.ts');
  const program = ts.createProgram(files, ts.parseJsonConfigFileContent(config, ts.sys, root).options);
  const checker = program.getTypeChecker();
  const isOurs = (node) =>
    !node.getSourceFile().isDeclarationFile && !ts.isFunctionDeclaration(node) && !ts.isVariableDeclaration(node);

  /** The type that is expected to have the property, if `node` names one. */
  function ownerOf(node) {
    const { parent } = node;
    if ((parent.propertyName ?? parent.name) !== node) return undefined;
    if (ts.isPropertyAccessExpression(parent)) return checker.getTypeAtLocation(parent.expression);
    if (ts.isObjectLiteralElement(parent)) return checker.getContextualType(parent.parent);
    return ts.isObjectBindingPattern(parent.parent) ? checker.getTypeAtLocation(parent.parent) : undefined;
  }

  const used = new Set();
  const unsafe = [];
  function visit(node) {
    ts.forEachChild(node, visit);
    const { parent, text } = node;
    if (Object.values(SHORT_NAMES).includes(text) && ownerOf(node)) unsafe.push(`${text} is taken`);
    if (!INTERNAL_NAMES.includes(text) || ts.isLiteralTypeNode(parent)) return;
    const owner = ownerOf(node);
    const types = owner?.isUnion() ? owner.types : [owner];
    const declarations = types.flatMap((type) => type?.getProperty(text)?.declarations ?? []);
    if (owner) used.add(text);
    // A key of a plain `object`, as in a file format, has no declaration.
    if (ts.isStringLiteralLike(node) || (owner && !(declarations.length && declarations.every(isOurs)))) {
      unsafe.push(`${text} in ${node.getSourceFile().fileName}`);
    }
  }
  for (const file of files) visit(program.getSourceFile(file));
  expect(unsafe).toEqual([]);
  expect(INTERNAL_NAMES.filter((name) => !used.has(name))).toEqual([]);
});
