import { Vector3 } from 'three';
import { boxOf, volumeOf, windingNumber, type Surface } from './surface.js';

/** A file lists a cavity near its body, so only this many bodies before it and after it are tried. */
const NEIGHBOURS = 8;

/** To keep the time linear, a body is tested only so often. If each was a cavity, so is whatever else lies in its box. */
const MOST_TESTS = 16;

/**
 * Finds the surfaces that face inwards and lie within one that faces outwards.
 * @returns Pairs of indices: the cavity, and the body around it.
 */
export function findCavities(shells: Surface[][]): [cavity: number, host: number][] {
  const volumes = shells.map(volumeOf);
  const hosts = shells.flatMap((shell, index) =>
    volumes[index] > 0 ? [{ index, box: boxOf(shell), tests: 0, found: 0 }] : [],
  );

  function holds(host: (typeof hosts)[number], point: Vector3): boolean {
    if (host.tests === MOST_TESTS) return host.found === host.tests;
    const isInside = windingNumber(shells[host.index], point) > 0.75;
    host.tests++;
    if (isInside) host.found++;
    return isInside;
  }

  let before = 0;
  return shells.flatMap((shell, index): [number, number][] => {
    if (volumes[index] > 0) before++;
    if (volumes[index] >= 0) return [];
    const box = boxOf(shell);
    const point = new Vector3().fromArray(shell[0].positions);
    const around = hosts
      .slice(Math.max(before - NEIGHBOURS, 0), before + NEIGHBOURS)
      .filter((host) => host.box.containsBox(box))
      .sort((a, b) => volumes[a.index] - volumes[b.index]);
    // What has the very same box is a core that fills the cavity, or else the front of a two-sided surface.
    const host =
      around.find((host) => !host.box.equals(box) && holds(host, point)) ?? around.find((host) => host.box.equals(box));
    return host ? [[index, host.index]] : [];
  });
}
