import { createClipper } from 'webgpu-clip';

/** Cuts the tip off a tetrahedron, and asks for all that the package loads lazily. */
export async function measure(gpu) {
  const device = await (await gpu.requestAdapter()).requestDevice();
  const clipper = await createClipper(device);
  const mesh = await clipper.createMeshAsync(
    {
      positions: new Float32Array([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1]),
      indices: new Uint16Array([0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3]),
    },
    { sections: true },
  );
  const cut = clipper.createCut(mesh, { sections: true });
  const encoder = device.createCommandEncoder();
  cut.encode(encoder, { planes: [[0, 0, -1, 0.5]] });
  device.queue.submit([encoder.finish()]);

  const result = {
    triangles: (await cut.read()).indices.length / 3,
    volume: (await cut.read({ caps: true })).volume,
    areas: (await cut.sections()).map(({ area }) => area),
    distance: (await cut.pick([0.1, 0.1, 2], [0, 0, -1])).distance,
  };
  device.destroy();
  return result;
}
