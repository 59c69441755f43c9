import { around, copies, lathe, polar, repeat, run, tube, type Outline, type Solid, type Station } from './solid.js';

/** The teeth of a spur gear of module 1.5, the first on the x axis. `play` thins them, or widens them if negative. */
export function teeth(count: number, { phase = 0, play = 0.02 } = {}): Outline {
  const pitch = 0.75 * count;
  const flank: [radius: number, halfWidth: number][] = [
    [pitch - 1.6, 0.35],
    [pitch, 0.25],
    [pitch + 1.6, 0.12],
  ];
  return repeat(count, [
    ...flank.map(([radius, half]): [number, number] => [radius, phase - half + play]),
    ...flank.toReversed().map(([radius, half]): [number, number] => [radius, phase + half - play]),
  ]);
}

/** Stations on a circle in the profile's plane, from one angle to another, in turns from straight outwards. */
export function arc(radius: number, z: number, size: number, from: number, to: number, steps: number): Station[] {
  return Array.from({ length: steps + 1 }, (_, step) => {
    const [outwards, along] = polar(size, from + ((to - from) * step) / steps);
    return [radius + outwards, z + along];
  });
}

/** The two grooved rings of a ball bearing, and its balls. */
export function bearing(bore: number, outer: number, from: number, to: number): { rings: Solid; balls: Solid } {
  const [pitch, middle, size] = [(bore + outer) / 2, (from + to) / 2, (outer - bore) * 0.3];
  const innerGroove = arc(pitch, middle, size, 0.625, 0.375, 4);
  const outerGroove = arc(pitch, middle, size, 0.125, -0.125, 4);
  const [inside, outside] = [innerGroove[0][0], outerGroove[0][0]];
  const sphere = arc(0, middle, size * 0.98, -0.22, 0.22, 7);
  const ball = lathe([...sphere, ...run(0, sphere[7][1], sphere[0][1])], [], 14);
  return {
    rings: [
      ...lathe([[inside, from], ...innerGroove, [inside, to], ...run(bore, to, from)]),
      ...lathe([...run(outer, from, to), [outside, to], ...outerGroove, [outside, from]]),
    ],
    balls: copies(ball, around(pitch, 8)),
  };
}

/** A cap screw with a hexagon socket, from its tip to the underside of its head. */
export function screw(radius: number, tip: number, head: number): Solid {
  const top = head + 2 * radius;
  const bottom = head + 0.8 * radius;
  return lathe(
    [
      ...run(radius, tip, head),
      ...run(1.65 * radius, head, top - 0.5),
      [1.65 * radius - 0.5, top],
      ...run(around(radius, 6), top, bottom),
      ...run(0, bottom, tip),
    ],
    [],
    20,
  );
}

export const nut = (radius: number, from: number, to: number): Solid =>
  lathe(tube(radius, around(1.8 * radius, 6, 0.5), from, to), [], 20);
