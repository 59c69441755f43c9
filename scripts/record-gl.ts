// Asks Mesa again about every case of the OpenGL tests. Needs libosmesa6.
// To add a case, put its name, size and calls in one of the files, and run this.
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { record } from '../test/gl/mesa.ts';

for (const file of ['cases.json', 'more-cases.json']) {
  const path = resolve(import.meta.dirname, '../test/gl', file);
  const lines = [];
  for (const glCase of JSON.parse(readFileSync(path, 'utf8'))) lines.push(JSON.stringify(await record(glCase)));
  writeFileSync(path, `[\n${lines.join(',\n')}\n]\n`);
  console.log(`${file}: recorded ${lines.length} cases`);
}
