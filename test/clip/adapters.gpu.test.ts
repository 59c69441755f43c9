// A real GPU gets many wide workgroups, and a software adapter a few narrow ones. The output must not depend on that.
import { expect, test, vi } from 'vitest';
import { createClipper } from 'webgpu-clip';
import { encodeNow } from '../support/cut.ts';
import { posingAs, useDevice } from '../support/gpu.ts';
import { seeded } from '../support/random.ts';
import { boxPlanes, identity, randomPlanes, shuffled, torus } from '../support/shapes.ts';

const clippers = [];
for (const kind of ['software', 'hardware']) clippers.push(await createClipper(posingAs(kind, await useDevice())));

/** What each clipper gives, and the most workgroups that it dispatched. */
async function onBoth(meshOptions, cutOptions, encodeOptions) {
  const results = [];
  for (const clipper of clippers) {
    const cut = clipper.createCut(clipper.createMesh(meshOptions), cutOptions);
    const dispatches = vi.spyOn(GPUComputePassEncoder.prototype, 'dispatchWorkgroups');
    encodeNow(cut, encodeOptions);
    const width = Math.max(...dispatches.mock.calls.flat());
    dispatches.mockRestore();
    results.push({ width, geometry: await cut.read(), sections: cutOptions.sections && (await cut.sections()) });
    cut.mesh.destroy();
  }
  return results;
}

function expectSame([{ geometry: a }, { geometry: b }]) {
  expect(a.indices.length).toBeGreaterThan(0);
  for (const key of ['indices', 'positions']) {
    expect(a[key].length).toBe(b[key].length);
    expect(a[key].findIndex((value, i) => value !== b[key][i])).toBe(-1);
  }
}

const KINDS = ['point-list', 'line-list', 'triangle-list'].flatMap((topology) =>
  ['inside', 'outside'].flatMap((keep) => ['object', 'clip'].map((space) => [topology, keep, space])),
);

test.each(KINDS)('a %s, kept %s in %s space, is cut alike', async (topology, keep, space) => {
  const planes = randomPlanes(seeded(1), 12, 0.4, 0.9);
  const view = space === 'clip' ? { viewProjection: identity() } : {};
  expectSame(await onBoth({ ...torus(), topology, reorder: true }, { space }, { planes, keep, ...view }));
});

test('sections are alike', async () => {
  const planes = boxPlanes([-1, -0.2, -1], [1.1, 0.9, 0.2]);
  const [software, hardware] = await onBoth(torus(), { sections: true }, { planes });
  expect(software.sections.length).toBeGreaterThan(2);
  expect(hardware.sections).toEqual(software.sections);
});

test('a mesh with more primitives to copy than a GPU gets invocations is cut alike', async () => {
  const results = await onBoth(shuffled(torus(300, 500), seeded(2)), {}, { planes: [[1, 0.3, 0.2, 0.1]] });
  expect(results.map(({ width }) => width)).toEqual([8, 1024]);
  expectSame(results);
});
