import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';

const bench = (...args) => promisify(execFile)(process.execPath, ['--import', 'tsx', 'scripts/bench.ts', ...args]);

test('a tiny run reports on every method, and all draw the same', { timeout: 600_000 }, async () => {
  const folder = mkdtempSync(join(tmpdir(), 'webgpu-clip-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'report.json');
  const only = 'knot,parts/caps,parts/oblique-caps,instances/half,instances/box,batched,scaling/removed';
  const { stdout } = await bench('--generated', '--scale', '0.005', '--rounds', '1', '--only', only, '--json', file);
  const { adapter, cases } = JSON.parse(readFileSync(file, 'utf8'));
  const methodsOf = (name) => cases.find((entry) => entry.name === name).methods;
  const methods = cases.flatMap((entry) => entry.methods);

  expect(adapter.software).toBe(true);
  expect(methods.filter(({ reason }) => reason)).toEqual([
    { name: 'clip_distances', reason: 'WGSL allows 8 clip distances', failed: false },
  ]);
  expect(methods.filter(({ image }) => image?.same === false)).toEqual([]);
  for (const name of [
    'knot/half',
    'knot/box',
    'knot/oblique-box',
    'knot/nothing',
    'knot/three',
    'instances/half',
    'instances/box',
    'scaling/removed',
  ]) {
    for (const { image } of methodsOf(name).slice(1)) expect(image.same, name).toBe(true);
  }

  const kinds = methodsOf('knot/throughput');
  expect(kinds.filter(({ image }) => image?.same)).toHaveLength(4);
  for (const { name, passesMs, objectsPerStep } of kinds) {
    // An update from an array replaces the buffer that ties encoders to their positions.
    expect(objectsPerStep, name).toBe(Number(name.includes('from an array')));
    expect(Object.keys(passesMs), name).toContain('classify_primitives');
    expect(Object.keys(passesMs), name).not.toContain('draw');
    expect('fit_leaves' in passesMs, name).toBe(name.includes('positions from'));
  }

  const [moving] = methodsOf('knot/half');
  expect(moving).toMatchObject({ name: 'webgpu-clip', computePassesPerStep: 1, samplesMs: [moving.medianMs] });
  expect(Object.keys(moving.passesMs)).toEqual(expect.arrayContaining(['classify_clusters', 'draw']));
  expect(moving.gpuBytes).toBeGreaterThan(12 * moving.triangles);
  expect(methodsOf('knot/nothing')[1].computePassesPerStep).toBe(1);
  expect(methodsOf('knot/rest')[0].computePassesPerStep).toBe(0);

  for (const { name, targets } of cases) {
    expect(stdout).toContain(`## ${name}\n`);
    expect(targets.length > 0, name).toBe(name !== 'knot/throughput');
    for (const target of targets) {
      expect(['met', 'missed']).toContain(target.verdict);
      expect(stdout).toContain(`| ${target.name} `);
    }
  }
});

test('chosen methods run alone, and an unknown one is refused', async () => {
  const tiny = ['--generated', '--scale', '0.005', '--rounds', '1', '--only', 'knot/half', '--method', 'already cut'];
  const { stdout } = await bench(...tiny, '--method', 'webgpu-clip');
  expect(stdout).not.toMatch(/^\| discard/m);
  expect(stdout).toMatch(/against clip_distances.*not measured/);
  expect(stdout).toMatch(/over already cut .*(met|missed)/);
  await expect(bench(...tiny, '--method', 'magic')).rejects.toMatchObject({
    stderr: expect.stringMatching(/knot\/half has no method "magic".*discard/),
  });
});

test('an unknown case is refused, with the names of the known', async () => {
  await expect(bench('--only', 'teapot')).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/No case is named "teapot".*dragon\/half/),
  });
});
