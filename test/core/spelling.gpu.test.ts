import { Group, WebGPURenderer } from 'three/webgpu';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { ClipState, createClipper } from 'webgpu-clip';
import { createCaps } from 'webgpu-clip/caps';
import { toDxf, toGlb, toStl, toSvg } from 'webgpu-clip/export';
import { createContext } from 'webgpu-clip/gl';
import { clip } from 'webgpu-clip/three';
import { cutOnce, encodeNow } from '../support/cut.ts';
import { useDevice } from '../support/gpu.ts';
import { FORMATS, picture } from '../support/picture.ts';
import { box, identity } from '../support/shapes.ts';

const device = await useDevice();
const clipper = await createClipper(device);
const planes = [[0, 0, -1, 0.5]];
const cut = cutOnce(clipper, box(), { planes }, { sections: true });
const [solid, sections] = [await cut.read({ caps: true }), await cut.sections()];
const { positions } = box();
const create = (options) => clipper.createMesh({ ...box(), ...options });
const style = { viewProjection: identity(), width: 1, height: 1 };

let warn;
beforeEach(() => void (warn = vi.spyOn(console, 'warn').mockImplementation(() => {})));
afterEach(() => vi.restoreAllMocks());

test.each([
  ['maxbytes', 'maxBytes', (typo) => createClipper(device, typo)],
  ['reordered', 'reorder', create],
  ['byteStride', 'stride', (typo) => create({ positions: { data: positions, ...typo } })],
  ['normalised', 'normalized', (typo) => create({ attributes: { a: { data: positions, size: 3, ...typo } } })],
  ['solids', 'solid', (typo) => create({ parts: [{ first: 0, count: 36, ...typo }] })],
  ['progress', 'onProgress', (typo) => clipper.createMeshAsync(box(), typo)],
  ['position', 'positions', (typo) => create().update(typo)],
  ['byteOffset', 'offset', (typo) => create().update({ positions: { data: positions, ...typo } })],
  ['visibile', 'visible', (typo) => clipper.createAssembly(cut.mesh, [{ part: 0, ...typo }])],
  ['clip', 'clipped', (typo) => clipper.createAssembly(cut.mesh, [{ part: 0 }]).update(0, typo)],
  ['section', 'sections', (typo) => clipper.createCut(cut.mesh, typo)],
  ['plane', 'planes', (typo) => cutOnce(clipper, box(), typo)],
  ['part', 'parts', (typo) => cut.draws(typo)],
  ['cap', 'caps', (typo) => cut.read(typo)],
  ['frameBuffer', 'framebuffer', (typo) => new ClipState(typo)],
  ['heigth', 'height', async (typo) => (await createContext({ device, ...typo })).destroy()],
  ['colours', 'colors', (typo) => createCaps(cut, { ...FORMATS, ...typo })],
  [
    'outline',
    'outlineWidth',
    (typo) =>
      createCaps(cut, FORMATS).then((caps) => picture(device, (pass) => caps.draw(pass, { ...style, ...typo }))),
  ],
  ['modle', 'model', (typo) => toStl(solid, typo)],
  ['colour', 'color', (typo) => toGlb(solid, { parts: [typo] })],
  ['units', 'unit', (typo) => toSvg(sections, typo)],
  ['Up', 'up', (typo) => toDxf(sections, typo)],
  // The lack of planes is an error too.
  [
    'clippingPlanes',
    'planes',
    (typo) => expect(clip(new WebGPURenderer({ device }), new Group(), typo)).rejects.toThrow(),
  ],
])('%s is warned of once, with the name %s', async (key, name, call) => {
  await call({ [key]: 1 });
  await call({ [key]: 1 });
  expect(warn.mock.calls).toEqual([[expect.stringMatching(`"${key}".*"${name}"`)]]);
});

test('results and shared objects may be passed on', () => {
  const mesh = clipper.createMesh(solid);
  mesh.update({ ...box(), positions: solid.positions });
  const state = new ClipState();
  encodeNow(clipper.createCut(mesh), state.encodeOptions());
  const instance = { part: 0, name: 'bolt', node: 3 };
  clipper.createAssembly(mesh, [instance]).update(0, instance);
  const options = { name: 'box', unit: 'm', topology: 'triangle-list', parts: [{ name: 'a', first: 0, count: 36 }] };
  for (const write of [toStl, toGlb]) write(solid, options);
  for (const write of [toSvg, toDxf]) write(sections, options);
  expect(warn).not.toHaveBeenCalled();
});
