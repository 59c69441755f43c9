import { expect, test } from 'vitest';
import { WgslReflect } from 'wgsl_reflect/wgsl_reflect.module.js';
import { Draw, OutsideDepth } from '../../src/render/pipelines.ts';
import code from '../../wgsl/raster.wgsl?raw';

test("the host's layout of Draw is the shader's", () => {
  const { members, size } = new WgslReflect(code).structs.find(({ name }) => name === 'Draw');
  const offsets = Object.fromEntries(members.map(({ name, offset }) => [name, offset / 4]));
  expect(Draw).toEqual({ ...offsets, floats: size / 4 });
});

test.each(Object.entries(OutsideDepth))('%s has the same value in the shader', (name, value) => {
  expect(code).toContain(`const ${name} = ${value}u;`);
});
