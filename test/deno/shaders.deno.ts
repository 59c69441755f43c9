// Every shader that the built package holds, whichever entry point uses it and whether or not a test draws with it.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import ts from 'typescript';
import { gpuTest } from './device.ts';

const ENTRY_POINT = /@(compute|vertex|fragment)\b[^{]*\bfn /;

function filesIn(folder, extension) {
  const root = join(import.meta.dirname, '../..', folder);
  const names = readdirSync(root, { recursive: true }).filter((name) => name.endsWith(extension));
  return names.map((name) => [name, readFileSync(join(root, name), 'utf8')]);
}

function shadersIn([file, text]) {
  const shaders = [];
  const visit = (node) => {
    if (ts.isStringLiteralLike(node) && ENTRY_POINT.test(node.text)) {
      // A pass has its name beside its code.
      const name = node.parent.parent.properties?.find(({ name }) => name.text === 'name')?.initializer.text;
      shaders.push({ name: name ?? `${node.parent.name?.text ?? 'a shader'} in ${file}`, code: node.text });
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true));
  return shaders;
}

const shaders = filesIn('dist', '.js').flatMap(shadersIn);

Deno.test('each file of wgsl/ with an entry point is found in the package', () => {
  const passes = filesIn('wgsl', '.wgsl').filter(([, code]) => ENTRY_POINT.test(code));
  assert.ok(passes.length > 0 && shaders.length >= passes.length);
  for (const [file] of passes) {
    const stem = basename(file, '.wgsl');
    assert.ok(
      shaders.some(({ name }) => name.startsWith(stem)),
      file,
    );
  }
});

for (const { name, code } of shaders) {
  gpuTest(`${name} compiles`, (device) => {
    const module = device.createShaderModule({ code });
    for (const [, entryPoint] of code.matchAll(/@compute\b[^{]*\bfn (\w+)/g)) {
      device.createComputePipeline({ layout: 'auto', compute: { module, entryPoint } });
    }
  });
}
