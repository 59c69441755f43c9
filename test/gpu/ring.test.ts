import { expect, test } from 'vitest';
import { Ring } from '../../src/gpu/ring.ts';

test('a ring stays within the largest buffer, keeps what 32 encoders wait with, and frees the rest', () => {
  const live = new Set();
  const writeBuffer = (buffer, offset, data) => (buffer.firstWords[offset] = new Uint32Array(data)[0]);
  const allocation = {
    device: { limits: { maxBufferSize: 4096 }, queue: { writeBuffer } },
    create: (_name, _usage, words) => [...live.add({ size: words * 4, firstWords: {} })].at(-1),
    free: (buffer) => live.delete(buffer),
  };
  const ring = new Ring(allocation, 16);
  const places = [];
  for (let frame = 0; frame < 300; frame++) {
    places.push([frame, ...ring.push({}, new Uint32Array(100).fill(frame))]);
    for (const [own, buffer, offset] of places.slice(-32)) {
      expect([live.has(buffer), buffer.firstWords[offset]]).toEqual([true, own]);
    }
  }
  expect(Math.max(...[...live].map(({ size }) => size))).toBe(4096);
  expect(live.size).toBeLessThanOrEqual(5);
});
