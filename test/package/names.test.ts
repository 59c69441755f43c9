// The build renames internal properties. That is safe only for a name that nothing else knows.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, inject, test } from 'vitest';
import { INTERNAL_NAMES } from '../../scripts/internal-names.ts';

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
  expect(internalIn(declared, /^\s*(?:readonly |get )?(\w+)\??[:(<]/gm)).toEqual([]);
  expect(internalIn(textOf(...filesIn('wgsl', '.wgsl')), /@binding\(\d+\) var(?:<.*?>)? (\w+)/g)).toEqual([]);
  expect(internalIn(filesIn('wgsl', '.wgsl').join(), /(\w+)\.wgsl/g)).toEqual([]);
});

test('every use of an internal name is of a property that the library declares, and none is a string', () => {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const files = filesIn('src', '.ts');
  const program = ts.createProgram(files, ts.parseJsonConfigFileContent(config, ts.sys, root).options);
  const checker = program.getTypeChecker();
  const isOurs = (symbol) =>
    (symbol?.declarations ?? []).every(
      (node) =>
        !node.getSourceFile().isDeclarationFile && !ts.isFunctionDeclaration(node) && !ts.isVariableDeclaration(node),
    );

  const used = new Set();
  const unsafe = [];
  function visit(node) {
    ts.forEachChild(node, visit);
    const { parent, text } = node;
    if (!INTERNAL_NAMES.includes(text) || ts.isLiteralTypeNode(parent)) return;
    let owner;
    if (ts.isPropertyAccessExpression(parent) && parent.name === node)
      owner = checker.getTypeAtLocation(parent.expression);
    else if (ts.isObjectLiteralElement(parent) && parent.name === node)
      owner = checker.getContextualType(parent.parent);
    else if (ts.isBindingElement(parent)) owner = checker.getTypeAtLocation(parent.parent);
    if (owner) used.add(text);
    if (ts.isStringLiteralLike(node) || !isOurs(owner?.getNonNullableType().getProperty(text))) {
      unsafe.push(`${text} in ${node.getSourceFile().fileName}`);
    }
  }
  for (const file of files) visit(program.getSourceFile(file));
  expect(unsafe).toEqual([]);
  expect(INTERNAL_NAMES.filter((name) => !used.has(name))).toEqual([]);
});
