import { afterEach, expect, test, vi } from 'vitest';
import { createClipper } from 'webgpu-clip';
import { requestDevice, submit, useDevice } from '../support/gpu.ts';
import { open, rectangle, row } from './context.ts';

const device = await useDevice();
const strip = { device, width: 8, height: 1 };
afterEach(() => vi.restoreAllMocks());

/** One triangle that covers the row's pixels from 0 to 3. */
const positions = Float32Array.of(0, -9, 0, 4, 0.5, 0, 0, 9, 0);
const RED_GREEN_BLUE = Float32Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);

test('a mesh obeys the state of each draw, in order with immediate mode', async () => {
  const gl = await open(strip);
  const mesh = gl.clipper.createMesh({ positions });
  rectangle(gl, 0, 0, 8, 1);
  gl.color(1, 0, 0);
  gl.drawMesh(mesh);
  gl.translate(4, 0, 0);
  gl.clipPlane(gl.CLIP_PLANE0 + 63, [1, 0, 0, -1]);
  gl.enable(gl.CLIP_PLANE0 + 63);
  gl.color(0, 1, 0);
  gl.drawMesh(mesh);
  gl.color(0, 0, 1);
  rectangle(gl, 3, 0, 4, 1);
  expect(await row(gl)).toBe('rrrrwggb');
});

test("another clipper's mesh may be updated and destroyed right after it is drawn", async () => {
  const [gl, clipper] = [await open(strip), await createClipper(device)];
  const mesh = clipper.createMesh({ positions });
  gl.drawMesh(mesh);
  mesh.update({ positions: positions.map((value, i) => (i % 3 ? value : value + 6)) });
  gl.drawMesh(mesh);
  clipper.destroy();
  expect(await row(gl)).toBe('wwww..ww');
});

test.each([
  ['SMOOTH', false, '.???....'],
  ['FLAT', false, '.bbb....'],
  ['SMOOTH', true, '.rrr....'],
])('under %s, a color attribute with flat: %s gives %s', async (model, flat, expected) => {
  const gl = await open(strip);
  const attributes = { uv: { data: new Float32Array(6), size: 2 }, color: { data: RED_GREEN_BLUE, size: 3, flat } };
  const mesh = gl.clipper.createMesh({ positions, attributes });
  gl.shadeModel(gl[model]);
  gl.clipPlane(gl.CLIP_PLANE0, [1, 0, 0, -1]);
  gl.enable(gl.CLIP_PLANE0);
  gl.drawMesh(mesh);
  expect(await row(gl)).toBe(expected);
  gl.disable(gl.CLIP_PLANE0);
  gl.drawMesh(mesh);
  expect(await row(gl)).toBe(expected.replace('.', expected[1]));
});

test("a compatibility device draws a flat colour, and takes the first vertex's", async () => {
  const compatible = await requestDevice({}, { featureLevel: 'compatibility' });
  expect(compatible.features.has('core-features-and-limits')).toBe(false);
  compatible.pushErrorScope('validation');
  const gl = await open({ ...strip, device: compatible });
  const mesh = gl.clipper.createMesh({
    positions,
    attributes: { color: { data: RED_GREEN_BLUE, size: 3, flat: true } },
  });
  gl.drawMesh(mesh);
  gl.translate(4, 0, 0);
  gl.clipPlane(gl.CLIP_PLANE0, [1, 0, 0, -1]);
  gl.enable(gl.CLIP_PLANE0);
  gl.drawMesh(mesh);
  expect(await row(gl)).toBe('rrrr.rrr');
  expect(await compatible.popErrorScope()).toBeNull();
  compatible.destroy();
});

test('a colour of integers is refused, unless they are normalized', async () => {
  const gl = await open(strip);
  const data = Uint8Array.of(0, 255, 0, 0, 255, 0, 0, 255, 0);
  const draw = (normalized) =>
    gl.drawMesh(gl.clipper.createMesh({ positions, attributes: { color: { data, size: 3, normalized } } }));
  expect(() => draw(false)).toThrow('color has integers that are not normalized');
  draw(true);
  expect(await row(gl)).toBe('gggg....');
});

test('flat shading follows an update from an array, and refuses one from a GPU buffer', async () => {
  const gl = await open(strip);
  const mesh = gl.clipper.createMesh({ positions, attributes: { color: { data: RED_GREEN_BLUE, size: 3 } } });
  gl.shadeModel(gl.FLAT);
  gl.drawMesh(mesh);
  mesh.update({ attributes: { color: RED_GREEN_BLUE.with(6, 1) } });
  gl.drawMesh(mesh);
  expect(await row(gl)).toBe('mmmm....');
  const color = device.createBuffer({ size: 36, usage: GPUBufferUsage.STORAGE });
  submit(device, (encoder) => mesh.update({ attributes: { color } }, encoder));
  expect(() => gl.drawMesh(mesh)).toThrow('needs a color with flat: true');
});

test('a frame uploads no geometry and makes no buffer, and a cut that lies idle is freed', async () => {
  const gl = await open(strip);
  const mesh = gl.clipper.createMesh({ positions: new Float32Array(9000).map((_, i) => positions[i % 9]) });
  const made = vi.spyOn(device, 'createBuffer');
  gl.drawMesh(mesh);
  const buffers = made.mock.results.map(({ value }) => value);
  made.mockClear();
  const writes = vi.spyOn(device.queue, 'writeBuffer');
  gl.translate(1, 0, 0);
  gl.drawMesh(mesh);
  expect(made).not.toHaveBeenCalled();
  expect(writes.mock.calls.reduce((bytes, call) => bytes + call[4], 0)).toBeLessThan(1024);
  expect(await row(gl)).toBe('wwwww...');

  const freed = vi.spyOn(GPUBuffer.prototype, 'destroy');
  for (let frame = 0; frame < 121; frame++) {
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.flush();
  }
  expect(freed.mock.contexts).toContain(buffers.find(({ label }) => label.endsWith('drawnVertices')));
  gl.drawMesh(mesh);
  expect(await row(gl)).toBe('.wwww...');
});

test('a mesh that cannot be drawn is refused, and nothing changes', async () => {
  const gl = await open(strip);
  const [mesh, destroyed] = [gl.clipper.createMesh({ positions }), gl.clipper.createMesh({ positions })];
  const grey = gl.clipper.createMesh({ positions, attributes: { color: { data: new Float32Array(3), size: 1 } } });
  const foreign = await createClipper(await requestDevice());
  destroyed.destroy();
  expect(() => gl.drawMesh({ positions })).toThrow('drawMesh: mesh was not made by createMesh');
  expect(() => gl.drawMesh(destroyed)).toThrow('drawMesh: the mesh was destroyed');
  expect(() => gl.drawMesh(grey)).toThrow('color has size 1');
  expect(() => gl.drawMesh(foreign.createMesh({ positions }))).toThrow('on another device');
  foreign.device.destroy();
  gl.begin(gl.POINTS);
  gl.drawMesh(mesh);
  gl.end();
  expect([gl.getError(), await row(gl)]).toEqual([gl.INVALID_OPERATION, '........']);
});
