import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { WgslReflect } from 'wgsl_reflect/wgsl_reflect.module.js';
import * as clip from '../../src/clip/layout.ts';
import * as section from '../../src/caps/layout.ts';

const textOf = (name) => readFileSync(new URL(`../../wgsl/${name}.wgsl`, import.meta.url), 'utf8');
const structsOf = (name) => textOf(name).match(/^struct [^}]*}/gm);
const { structs } = new WgslReflect(['shared', 'contour', 'gather', 'section', 'caps'].flatMap(structsOf).join('\n'));
const { Counts, ...exported } = { ...clip, ...section };
const layouts = Object.entries(exported).filter(([, value]) => typeof value === 'object');

describe.each(layouts)('%s', (name, { words, ...offsets }) => {
  test('has the offsets and size of the WGSL struct', () => {
    const { members, size } = structs.find((struct) => struct.name === name);
    expect(Object.fromEntries(members.map((member) => [member.name, member.offset / 4]))).toMatchObject(offsets);
    if (words) expect(size / 4).toBe(words);
  });
});

test('plate.wgsl agrees on GROWTH', () => {
  expect(textOf('plate')).toContain(`const GROWTH = ${section.GROWTH};`);
});

test.each([
  ['shared', 'CLUSTER_SIZE', clip.CLUSTER_SIZE],
  ...Object.entries(Counts).map(([name, place]) => ['shared', name.toUpperCase(), place]),
  ['shared', 'SCAN_BLOCK', clip.SCAN_BLOCK],
  ['polygon', 'MOST_PLANES', clip.MAX_PLANES + 6],
  ['section', 'SHEET', section.SHEET],
  ['section', 'FACE_CORNERS', section.FACE_CORNERS],
])('%s.wgsl agrees on %s', (file, name, value) => {
  expect(textOf(file)).toContain(`const ${name} = ${value}u;`);
});
