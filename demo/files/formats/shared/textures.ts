import type { Texture } from '../../model.js';

/** The formats that browsers decode, by how their files begin. */
const SIGNATURES = {
  'image/png': /^.PNG/s,
  'image/jpeg': /^\xff\xd8/,
  'image/webp': /^RIFF....WEBP/s,
  'image/avif': /^....ftypavi/s,
  'image/gif': /^GIF8/,
  'image/bmp': /^BM/,
};

export const REPEATING: Texture['sampler'] = { addressModeU: 'repeat', addressModeV: 'repeat', magFilter: 'linear' };

/** An image file for a texture. One that is missing, or that a browser cannot decode, gets a warning instead. */
export function imageOf(
  name: string,
  bytes: Uint8Array | undefined,
  warn: (message: string) => void,
): Blob | undefined {
  if (!bytes) return void warn(`For the model's texture, open ${name} together with it.`);
  const start = String.fromCharCode(...bytes.subarray(0, 12));
  const type = Object.entries(SIGNATURES).find(([, signature]) => signature.test(start))?.[0];
  if (!type) return void warn(`The texture ${name} is in a format that cannot be shown.`);
  return new Blob([bytes as Uint8Array<ArrayBuffer>], { type });
}
