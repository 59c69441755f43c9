// The browser's half of sections.models.test.ts.
import { createClipper } from 'webgpu-clip';
import { encodeNow } from '../support/cut.ts';
import { requestDevice } from '../support/gpu.ts';
import { openEdges } from '../support/reference.ts';
import { capAreaOf } from '../support/solids.ts';

const device = await requestDevice();
const clipper = await createClipper(device);

export async function measure({ positions, indices, parts }, encodes) {
  device.pushErrorScope('validation');
  const arrays = { positions: Float32Array.from(positions), indices: Uint32Array.from(indices) };
  const cut = clipper.createCut(clipper.createMesh({ ...arrays, parts, reorder: true }), { sections: true });
  const results = [];
  for (const options of encodes) {
    encodeNow(cut, options);
    const [solid, sections] = await Promise.all([cut.read({ caps: true }), cut.sections()]);
    const closed = solid.parts.filter(({ open }) => !open);
    results.push({
      volume: solid.volume,
      capArea: capAreaOf(solid),
      sectionArea: sections.reduce((sum, { area }) => sum + area, 0),
      openParts: solid.parts.length - closed.length,
      openEdges: closed.flatMap(({ first, count }) =>
        openEdges({ ...solid, indices: solid.indices.subarray(first, first + count) }),
      ).length,
    });
  }
  const error = await device.popErrorScope();
  if (error) throw new Error(error.message);
  cut.mesh.destroy();
  return results;
}
