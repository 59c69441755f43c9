import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, inject, test } from 'vitest';

test('the shipped declarations are those of the report, which `npm run api` rewrites', async () => {
  const dist = join(inject('app'), 'node_modules/webgpu-clip/dist');
  const printer = ts.createPrinter({ removeComments: true });
  const sections = readdirSync(dist, { recursive: true })
    .filter((file) => file.endsWith('.d.ts'))
    .sort()
    .map((file) => {
      const source = ts.createSourceFile(file, readFileSync(join(dist, file), 'utf8'), ts.ScriptTarget.Latest);
      return `## ${file}\n\n\`\`\`ts\n${printer.printFile(source)}\`\`\`\n`;
    });
  const title = '# The public interface\n\nEvery declaration that the package ships. Written by `npm run api`.\n';
  await expect([title, ...sections].join('\n')).toMatchFileSnapshot('../../api/report.md');
});
