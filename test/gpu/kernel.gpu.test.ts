import { expect, test, vi } from 'vitest';
import { createClipper } from '../../src/index.ts';
import { requestDevice } from '../support/gpu.ts';

test('SwiftShader gets small workgroups, and another software adapter those of a GPU', async () => {
  async function workgroupSizeOn(adapterInfo) {
    const device = await requestDevice();
    if (adapterInfo) Object.defineProperty(device, 'adapterInfo', { value: adapterInfo });
    const compile = vi.spyOn(device, 'createComputePipelineAsync').mockResolvedValue({});
    await createClipper(device, { sections: false });
    device.destroy();
    return compile.mock.calls[0][0].compute.constants.WORKGROUP_SIZE;
  }
  const { info } = await navigator.gpu.requestAdapter();
  expect(await workgroupSizeOn()).toBe(info.isFallbackAdapter ? 4 : 64);
  expect(await workgroupSizeOn({ isFallbackAdapter: true, architecture: '', description: 'llvmpipe' })).toBe(64);
});
