import { describe, expect, test } from 'vitest';
import { useDevice } from '../support/gpu.ts';
import cases from './cases.json';
import { differences } from './context.ts';

const device = await useDevice();

describe('answers as Mesa does', () => {
  test.each(cases)('$name', async (recorded) => expect(await differences(device, recorded)).toEqual([]));
});
