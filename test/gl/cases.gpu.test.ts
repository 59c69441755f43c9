import { describe, expect, test } from 'vitest';
import { useDevice } from '../support/gpu.ts';
import cases from './cases.json';
import { differences } from './differences.ts';
import moreCases from './more-cases.json';

const plain = await useDevice();
const clamping = await useDevice({ requiredFeatures: ['depth-clip-control'] });
const all = [...cases, ...moreCases];

describe.each([
  ['with no feature', plain, all],
  ['with depth-clip-control', clamping, all.filter(({ calls }) => calls.flat().includes('DEPTH_CLAMP'))],
])('answers as Mesa does %s', (_, device, chosen) => {
  test.each(chosen)('$name', async (recorded) => expect(await differences(device, recorded)).toEqual([]));
});
