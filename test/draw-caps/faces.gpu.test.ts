// What is drawn where a plane lies on a face, or faces repeat.
import { mat4 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { createClipper } from 'webgpu-clip';
import { createCaps } from 'webgpu-clip/caps';
import { cutOnce } from '../support/cut.ts';
import { useDevice } from '../support/gpu.ts';
import { countOf, FORMATS, picture, pipelineFor, SIZE } from '../support/picture.ts';
import * as shapes from '../support/shapes.ts';

const { box, cup, facesOf, identity, insideOut, join, shoulder, twoSided } = shapes;
const device = await useDevice();
const clipper = await createClipper(device);
/** Pixels to a unit of length. */
const UNIT = SIZE / 8;
const OUTLINE_WIDTH = 2;
const above = (z) => ({ planes: [[0, 0, 1, -z]] });
const below = (z) => ({ planes: [[0, 0, -1, z]] });

/** Seen along z from the given side: the area of caps and of surface, and the length of the outlines. */
async function seen(mesh, options, side) {
  const viewProjection = mat4.orthoZO(identity(), -4 * side, 4 * side, -4, 4, -5 * side, 5 * side);
  const cut = cutOnce(clipper, mesh, options, { sections: true });
  const caps = await createCaps(cut, { ...FORMATS, colors: [1, 0, 0] });
  const pipeline = pipelineFor(device, cut, viewProjection, [1, 1, 1]);
  const [plain, outlined] = await Promise.all(
    [0, OUTLINE_WIDTH].map((outlineWidth) =>
      picture(device, (pass) => {
        pass.setPipeline(pipeline);
        cut.draw(pass);
        caps.draw(pass, { viewProjection, width: SIZE, height: SIZE, outlineWidth, outlineColor: [1, 1, 0] });
      }),
    ),
  );
  return {
    cap: countOf(plain, '255,0,0') / UNIT ** 2,
    surface: countOf(plain, '255,255,255') / UNIT ** 2,
    outline: Math.round(countOf(outlined, '255,255,0') / OUTLINE_WIDTH / UNIT),
  };
}

test.each([
  ['as given', (mesh) => mesh],
  ['inside out', insideOut],
  ['two-sided', twoSided],
])('a face in the plane goes with its material, %s', async (_, style) => {
  for (const options of [above(1), { ...below(1), keep: 'outside' }]) {
    expect(await seen(style(shoulder()), options, -1)).toEqual({ cap: 4, surface: 0, outline: 8 });
    expect(await seen(style(cup()), options, -1)).toEqual({ cap: 12, surface: 0, outline: 24 });
    expect(await seen(style(box()), options, -1)).toEqual({ cap: 0, surface: 0, outline: 0 });
  }
  for (const options of [below(1), { ...above(1), keep: 'outside' }]) {
    expect(await seen(style(shoulder()), options, 1)).toEqual({ cap: 4, surface: 12, outline: 8 });
  }
});

test('a mirrored twin has one cap and one outline', async () => {
  const twins = join([box(), insideOut(box([-1, 0, 0], [0, 1, 1]))]);
  expect(await seen(twins, below(0.5), 1)).toEqual({ cap: 2, surface: 0, outline: 6 });
});

test('a two-sided sheet is outlined', async () => {
  expect(await seen(twoSided(facesOf('left')), below(0.5), 1)).toEqual({ cap: 0, surface: 0, outline: 1 });
});
