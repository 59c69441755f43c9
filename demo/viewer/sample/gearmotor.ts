import { arc, bearing, nut, screw, teeth } from './elements.js';
import { around, copies, lathe, repeat, run, tube, type Holes, type Point, type Solid } from './solid.js';

export interface SamplePart {
  name: string;
  /** sRGB, as 0xrrggbb. */
  color: number;
  solid: Solid;
  /** Where its copies stand, across the axis. */
  centers?: Point[];
}

const PAINT = 0x3f7fbf;
const DARK_PAINT = 0x35608f;
const ALUMINIUM = 0xc3cad3;
const STEEL = 0xdfe3e8;
const DARK_STEEL = 0x6b7480;
const COPPER = 0xdd7f45;
const BRASS = 0xe6b84f;

const BOLTS = around(56, 8);
const BARS = around(34, 12);
const PLANETS = around(27, 4);

const holes = (centers: Point[], radius: number, from: number, to: number): Holes => ({ centers, radius, from, to });

const part = (name: string, color: number, ...solids: Solid[]): SamplePart => ({ name, color, solid: solids.flat() });

const repeated = (name: string, color: number, solid: Solid, centers: Point[]): SamplePart => ({
  name,
  color,
  solid,
  centers,
});

function bearings(name: string, bore: number, outer: number, width: number, starts: number[]): SamplePart[] {
  return starts.flatMap((start, index) => {
    const { rings, balls } = bearing(bore, outer, start, start + width);
    const title = `${name} bearing ${index + 1}`;
    return [part(`${title} rings`, DARK_STEEL, rings), part(`${title} balls`, STEEL, balls)];
  });
}

// Each line of a profile is its outside, then its inside.
// prettier-ignore
function motor(): SamplePart[] {
  const fins = repeat(28, [[49, -0.28], [58, -0.12], [58, 0.12], [49, 0.28]]);
  const blades = repeat(8, [[13, -0.2], [42, -0.03], [42, 0.03], [13, 0.2], [13, 0.5]]);
  const coil = (z: number): Solid => lathe(arc(34, z, 7.5, 0, 13 / 14, 13), [], 48);
  return [
    part('Motor housing', PAINT, lathe([
      ...run(48, 0, 8), ...run(fins, 8, 74), ...run(48, 74, 84), ...run(63, 84, 90),
      ...run(44, 90, 0),
    ], [holes(BOLTS, 3.2, 84, 90)])),
    part('End shield', ALUMINIUM, lathe([
      ...run(48, -9, 0), ...run(44, 0, 2),
      ...run(39, 2, -3), ...run(22, -3, 6), ...run(17, 6, -5), ...run(9, -5, -9),
    ])),
    part('Fan cowl', DARK_PAINT, lathe([
      [42, -34], [48, -32], [50.5, -26], [50.5, 6],
      [48, 6], [48, -26], [46, -30], [41, -31.5], ...run(0, -31.5, -34),
    ], [holes(around(31, 12), 5.5, -34, -31.5), holes(around(15, 6), 4.5, -34, -31.5)])),
    part('Fan', 0xd9574a, lathe(tube(6, blades, -25, -13))),
    part('Stator', 0x8793a3, lathe(tube(25, 44, 22, 68), [holes(BARS, 4.6, 22, 68)])),
    part('Winding', COPPER, coil(12.5), coil(77.5), copies(lathe(tube(0, 4.2, 20, 70), [], 20), BARS)),
    part('Rotor', 0x5fae9b, lathe(tube(9, 23.5, 21, 69), [holes(around(16.5, 8), 2.6, 21, 69)])),
    part('Motor shaft', STEEL, lathe([
      ...run(6, -28, 5), ...run(9, 5, 91), ...run(6, 91, 122),
      ...run(0, 122, -28),
    ])),
    ...bearings('Motor', 6, 17, 10, [-5, 91]),
  ];
}

// prettier-ignore
function gearbox(): SamplePart[] {
  const splines = repeat(12, [[11.5, -0.3], [13.5, -0.17], [13.5, 0.17], [11.5, 0.3]]);
  return [
    part('Adapter plate', ALUMINIUM, lathe([
      ...run(23, 86, 90), ...run(63, 90, 104),
      ...run(9, 104, 101), ...run(17, 101, 86),
    ], [holes(BOLTS, 3.2, 90, 104)])),
    part('Ring gear', DARK_STEEL,
      lathe(tube(teeth(56, { phase: 0.5, play: -0.02 }), 62, 104, 126), [holes(BOLTS, 3.2, 104, 126)])),
    part('Sun gear', 0xd9574a, lathe(tube(6, teeth(16), 106, 124))),
    repeated('Planet gear', BRASS, lathe(tube(5, teeth(20, { phase: 0.5 }), 107, 124), [], 20), PLANETS),
    repeated('Planet pin', STEEL, lathe(tube(2, 5, 106, 137), [], 20), PLANETS),
    part('Carrier and output shaft', 0x9a8fd0, lathe([
      ...run(37, 127, 137), ...run(19, 137, 144), ...run(15, 144, 186), ...run(11, 186, 190), ...run(splines, 190, 216),
      [6, 216], ...run(4.5, 214.5, 194), ...run(0, 194, 148), ...run(8, 148, 127),
    ], [holes(PLANETS, 5, 127, 137)])),
    part('Gearbox housing', PAINT, lathe([
      ...run(63, 126, 135), ...run(48, 135, 141), ...run(36, 154, 173), ...run(52, 173, 181), ...run(33, 181, 184),
      ...run(17, 184, 179), ...run(28, 179, 144), [35, 144], ...run(41, 138, 126),
    ], [holes(BOLTS, 3.2, 126, 135), holes(around(44, 8, 0.5), 3.6, 173, 181)])),
    ...bearings('Output', 15, 28, 12, [144, 167]),
    part('Bearing spacer', BRASS, lathe(tube(15, 18.5, 156, 167))),
    repeated('Screw', 0x4a515c, screw(3, 77, 135), BOLTS),
    repeated('Nut', BRASS, nut(3, 79, 84), BOLTS),
  ];
}

/** An electric motor with a planetary gearbox, in millimetres, along z. Every part is closed. */
export const gearmotor = (): Record<string, SamplePart[]> => ({ Motor: motor(), Gearbox: gearbox() });
