// Mesa takes each sample's depth where the sample lies, so here 4 samples are exact for any triangles.
import assert from 'node:assert/strict';
import { createClipper } from 'webgpu-clip';
import { camera, viewOf } from '../occlusion/view.ts';
import { assemble, randomInstances, SHAPES } from '../support/assemblies.ts';
import { seeded } from '../support/random.ts';
import { randomDirection, randomPlanes } from '../support/shapes.ts';
import { gpuTest } from './device.ts';

for (const sampleCount of [1, 4]) {
  gpuTest(`occlusion leaves the depths of cut.draw, with sampleCount ${sampleCount}`, async (device) => {
    const random = seeded(sampleCount);
    const assembly = assemble(await createClipper(device), SHAPES, randomInstances(random, 400), { reorder: true });
    const view = await viewOf(assembly.mesh.clipper.createCut(assembly), { sampleCount, size: [131, 97] });
    for (let jump = 0; jump < 3; jump++) {
      const eye = randomDirection(random).map((value) => 6 * value);
      const settings = { planes: randomPlanes(random, 1, 0, 1), viewProjection: camera(eye) };
      const frames = [await view.frame(settings), await view.frame(settings), await view.frame(settings)];
      for (const { differing, covered } of frames) assert.deepEqual([differing, covered > 1000], [0, true]);
      assert.ok(frames[2].share < 0.9, `${frames[2].share} of the cut is drawn`);
    }
  });
}
