import { readFileSync } from 'node:fs';
import { signal } from '@preact/signals-core';
import { describe, expect, test } from 'vitest';
import { History } from '../../demo/viewer/history/history.ts';
import { checksumOf, maskOf, readView, runsOf, writeView } from '../../demo/viewer/history/view-file.ts';

describe('the history', () => {
  function start() {
    const [value, isBusy] = [signal(0), signal(false)];
    return { value, isBusy, history: new History([value], isBusy) };
  }

  test('goes back and forth, and a change drops what was undone', () => {
    const { value, history } = start();
    for (const next of [1, 2, 3]) value.value = next;
    const after = (step) => (history[step](), value.value);
    expect(['undo', 'undo', 'redo'].map(after)).toEqual([2, 1, 2]);
    value.value = 9;
    expect(['redo', 'undo', 'undo', 'undo', 'undo'].map(after)).toEqual([9, 2, 1, 0, 0]);
    expect([history.canUndo.value, history.canRedo.value]).toEqual([false, true]);
  });

  test('takes a drag as one step', () => {
    const { value, isBusy, history } = start();
    isBusy.value = true;
    for (const next of [1, 2, 3]) value.value = next;
    isBusy.value = false;
    history.undo();
    expect(value.value).toBe(0);
  });

  test('keeps the last hundred steps', () => {
    const { value, history } = start();
    while (value.value < 150) value.value++;
    while (history.canUndo.value) history.undo();
    expect(value.value).toBe(50);
  });
});

describe('a saved view', () => {
  // Users have files like this one. It must go on opening as it is.
  const text = readFileSync(new URL('fixtures/blocks-v1.view.json', import.meta.url), 'utf8');
  const changed = (change) => JSON.stringify({ ...JSON.parse(text), ...change });
  const { planes, camera, parts } = JSON.parse(text);

  test('of version 1 is read, and written the same', () => {
    expect(JSON.parse(writeView(readView(text)))).toEqual(JSON.parse(text));
    expect(readView(text).model.checksum).toBe(checksumOf(['Base', '<b>Top</b>']));
    expect(readView(changed({ addedLater: 1 }))).toEqual(readView(text));
  });

  test('has states as runs of nodes', () => {
    const mask = Uint8Array.of(1, 1, 0, 1, 0, 1, 1, 1);
    expect(runsOf(mask).join(' ')).toBe('0,1 3,3 5,7');
    expect(maskOf(runsOf(mask), 8)).toEqual(mask);
  });

  test.each([
    ['it is not JSON, or is cut short', text.slice(0, 99)],
    ['it is not a saved view', 'null'],
    ['it has version 2, and this viewer reads version 1', changed({ version: 2 })],
    ['view.camera must be an object', changed({ camera: null })],
    ['view.camera.distance must be a number above 0', changed({ camera: { ...camera, distance: 0 } })],
    ['view.planes[0].normal must be a direction', changed({ planes: [{ ...planes[0], normal: [0, 0, 0] }] })],
    ['view.planes[0].point must be three numbers', changed({ planes: [{ ...planes[0], point: [1e300, 0, 0] }] })],
    ['view.planes must be in the order of their ids', changed({ planes: [planes[0], planes[0]] })],
    ['view.parts.uncut[0] must be a first and a last index', changed({ parts: { ...parts, uncut: [[-1, 0]] } })],
    ['view.unit must be one of mm', changed({ unit: 'constructor' })],
  ])('is refused: %s', (cause, file) => expect(() => readView(file)).toThrow(cause));
});
