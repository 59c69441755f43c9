import { Resvg } from '@resvg/resvg-js';
import { DOMParser, onErrorStopParsing } from '@xmldom/xmldom';
import { mat4, vec3 } from 'gl-matrix';
import { describe, expect, test, vi } from 'vitest';
import { toDxf, toSvg } from 'webgpu-clip/export';
import { near } from '../files/measure.ts';
import { seeded } from '../support/random.ts';
import { identity, randomRotation, translation } from '../support/shapes.ts';
import { readDxf, readSvg, signedArea } from './readers.ts';

// SVGLoader looks for gradients with a selector, which xmldom lacks.
class XmlParser {
  parseFromString(text, type) {
    const xml = new DOMParser({ onError: onErrorStopParsing }).parseFromString(text, type);
    return Object.assign(xml, { querySelectorAll: () => [] });
  }
}
vi.stubGlobal('DOMParser', XmlParser);

const line = (...points) => Float32Array.from(points.flatMap(([x, y]) => [x, y, 0]));
const square = (low, high) => [
  [low, low],
  [high, low],
  [high, high],
  [low, high],
];
const section = (fields) => ({ plane: 0, part: 0, normal: [0, 0, 1], loops: [], chains: [], ...fields });

const frame = section({ loops: [line(...square(0, 4)), line(...square(1, 3).reverse())] });
const island = section({ part: 1, loops: [line(...square(1.75, 2.25))] });
const hook = section({ part: 2, chains: [line([5, 0], [7, 0], [7, 1])] });

/** The steps from each point to the next, which do not depend on where the page's corner is. */
const steps = (points) => points.slice(1).flatMap(([x, y], i) => [x - points[i][0], y - points[i][1]]);

describe.each([
  ['toSvg', toSvg, readSvg],
  ['toDxf', toDxf, readDxf],
])('%s', (name, write, read) => {
  test('draws holes, islands and open chains', () => {
    const { loops, chains } = read(write([frame, island, hook]));
    expect(loops.map(signedArea)).toEqual(near([16, -4, 0.25]));
    expect(chains.map(steps)).toEqual([near([2, 0, 0, 1])]);
  });

  test('is at true scale in any plane, of any size, far from zero (seed 1)', () => {
    const random = seeded(1);
    for (let round = 0; round < 30; round++) {
      const scale = 10 ** random(-6, 6);
      const model = mat4.scale([], randomRotation(random), [scale, 2 * scale, round % 2 ? -7 : 7]);
      vec3.scale([], [5, 6, 7], 1e6 * scale).forEach((value, i) => (model[12 + i] = value));
      const { loops } = read(write([frame], { model }));
      expect(
        loops.map((loop) => signedArea(loop.map(([x, y]) => [x - loop[0][0], y - loop[0][1]])) / scale ** 2),
      ).toEqual(near([32, -8], 4));
    }
  });

  test.each([
    ['y', [0, 0, 1], [1, 2]],
    ['y', [0, 0, -1], [-1, 2]],
    ['y', [1, 0, 0], [-3, 2]],
    ['y', [0, 1, 0], [1, -3]],
    ['z', [0, -1, 0], [1, 3]],
    ['z', [1, 0, 0], [2, 3]],
    ['z', [1e-8, 1e-8, 1], [1, 2]],
  ])('with %s up, a cap that faces %j is seen from outside', (up, normal, expected) => {
    const { chains } = read(write([section({ normal, chains: [Float32Array.of(0, 0, 0, 1, 2, 3)] })], { up }));
    expect(steps(chains[0])).toEqual(near(expected));
  });

  test('lays planes side by side, in their order', () => {
    const [[first], [second]] = read(write([{ ...island, plane: 5 }, section({ loops: [frame.loops[0]] })])).loops;
    expect(steps([first, second])).toEqual(near([4.4, 0]));
  });

  test('writes a valid file of nothing', () => {
    for (const sections of [[], [section()]]) expect(read(write(sections))).toMatchObject({ loops: [], chains: [] });
  });

  test.each([
    ['sections must be the awaited result', Promise.resolve([])],
    ['sections[0] must have a plane and a part', [{ ...frame, plane: '"><script>' }]],
    ['sections[1].normal must be a direction', [frame, section({ normal: [0, 0, 0] })]],
    ['sections[0].loops[0][1] is NaN', [section({ loops: [line([0, NaN])] })]],
    ['sections[0].chains[0] must be xyz', [section({ chains: [Float32Array.of(1, 2)] })]],
    ['unit must be one of mm, cm, m, in, ft', [frame], { unit: 'toString' }],
    ['up must be y or z', [frame], { up: 'x' }],
    ['model must be 16 finite numbers', [frame], { model: identity().with(3, NaN) }],
    ['parts[0].color must be three numbers', [frame], { parts: [{ color: 'red' }] }],
  ])('refuses with "%s"', (message, sections, options) => {
    expect(() => write(sections, options)).toThrow(`${name}: ${message}`);
  });
});

describe('toSvg', () => {
  test.each([
    [undefined, 1],
    ['cm', 10],
    ['m', 1000],
    ['in', 25.4],
    ['ft', 304.8],
  ])('prints one %s as %d mm', (unit, millimetres) => {
    const { xml } = readSvg(toSvg([frame, hook], { unit }));
    const [, , width, height] = xml.getAttribute('viewBox').split(' ');
    const paper = ['width', 'height'].map((side) => Number(/^(.*)mm$/.exec(xml.getAttribute(side))[1]));
    expect([paper[0] / width, paper[1] / height]).toEqual(near([millimetres, millimetres]));
  });

  test('paints each part in its colour, and leaves holes and chains unfilled', () => {
    const svg = toSvg([frame, island, hook], { parts: [{ color: [1, 0.2158605, 0] }, { color: [0, 0, 1] }] });
    // The page is 7 by 4 with a margin of 0.14, so this makes 100 pixels a unit.
    const { pixels, width } = new Resvg(svg.replace(/ (width|height)="\S+mm"/g, ''), {
      fitTo: { mode: 'width', value: 728 },
      font: { loadSystemFonts: false },
    }).render();
    const at = (x, y) => pixels.readUInt32BE(4 * (width * (414 - 100 * y) + 14 + 100 * x));
    expect([at(0.5, 0.5), at(1.25, 2), at(2, 2), at(6.75, 0.25)]).toEqual([0xff8000ff, 0, 0x0000ffff, 0]);
    expect(at(6, 0)).toBeGreaterThan(0);
  });

  test('keeps names as text', () => {
    const name = '</title><script>alert("é 😀")</script> &amp; ]]>';
    const { xml } = readSvg(toSvg([frame], { name, parts: [{ name: `${name}\0\ud800` }] }));
    expect([...xml.getElementsByTagName('title')].map((title) => title.textContent)).toEqual([
      name,
      `${name}\ufffd\ufffd`,
    ]);
    expect(xml.getElementsByTagName('script')).toHaveLength(0);
  });
});

describe('toDxf', () => {
  test('states its unit and extent, and keeps surveyed coordinates', () => {
    const { dxf, loops } = readDxf(
      toDxf([frame], { unit: 'm', up: 'z', model: translation([500_000.001, 5_000_000.002, 9]) }),
    );
    expect(loops[0][2]).toEqual([500_004.001, 5_000_004.002]);
    expect(dxf.header).toMatchObject({ $INSUNITS: 6, $EXTMIN: { x: 500_000.001 }, $EXTMAX: { y: 5_000_004.002 } });
  });

  test('has a layer for each part, in its hue', () => {
    const parts = [{ name: 'frame', color: [1, 0, 0] }, { color: [0, 0, 1] }];
    const { dxf } = readDxf(toDxf([frame, island, hook, { ...island, plane: 1 }], { parts }));
    expect(dxf.entities.map((entity) => entity.layer)).toEqual(['frame', 'frame', 'Part_2', 'Part_3', 'Part_2']);
    expect(Object.values(dxf.tables.layer.layers).map((layer) => layer.color)).toEqual([0xff0000, 0x0000ff, 0xffffff]);
  });

  test('makes legal, distinct layer names of any text', () => {
    const names = ['a\n0\nEOF', 'Bolt', 'BOLT', '0', 'Tür\\U+0041', 'x'.repeat(40), 'x'.repeat(41)];
    const { dxf } = readDxf(
      toDxf(
        names.map((_, part) => ({ ...island, part })),
        { parts: names.map((name) => ({ name })) },
      ),
    );
    expect(dxf.entities.map((entity) => entity.layer)).toEqual([
      'a_0_EOF',
      'Bolt',
      'BOLT-3',
      '0-4',
      'T\\U+00FCr_U_0041',
      'x'.repeat(31),
      `${'x'.repeat(29)}-7`,
    ]);
  });
});

describe('labels', () => {
  const layer = 'Walls & "more"';
  const parts = [{ name: 'North', layer }, { name: 'Door' }, { name: 'South', layer }];
  const placed = [0, 1, 2].map((instance) => ({ ...island, part: 0, instance }));
  const titles = (node) => Array.from(node.getElementsByTagName('title'), ({ textContent }) => textContent);

  test('go by instance, and parts of one layer share it in DXF', () => {
    const { dxf } = readDxf(toDxf(placed, { parts }));
    expect(dxf.entities.map((entity) => entity.layer)).toEqual(['Walls____more_', 'Door', 'Walls____more_']);
    expect(Object.keys(dxf.tables.layer.layers)).toEqual(['Walls____more_', 'Door']);
  });

  test('go by instance, and parts of one layer share a group in SVG', () => {
    const { xml } = readSvg(toSvg(placed, { parts }));
    const layers = Array.from(xml.getElementsByTagName('g')).filter((group) => group.hasAttribute('inkscape:label'));
    expect(layers.map((group) => [group.getAttribute('inkscape:label'), titles(group)])).toEqual([
      [layer, ['North', 'South']],
    ]);
    expect(titles(xml)).toEqual(['North', 'South', 'Door']);
  });

  test('are checked', () => {
    expect(() => toSvg([frame], { parts: [{ layer: 1 }] })).toThrow('toSvg: parts[0].layer must be a string');
    expect(() => toDxf([{ ...frame, instance: 0.5 }])).toThrow('toDxf: sections[0].instance must be an index');
  });
});
