import type { Texture } from '../../files/model.js';

/** Larger images are scaled down: a model may have dozens. */
const LARGEST_SIDE = 2048;

export interface BaseColor {
  texture: GPUTexture;
  sampler: GPUSampler;
}

/** With mipmaps, which the browser scales. Resolves to undefined for an image that it cannot decode. */
export async function uploadTexture(device: GPUDevice, { image, sampler }: Texture): Promise<BaseColor | undefined> {
  const asStored = { colorSpaceConversion: 'none', premultiplyAlpha: 'none' } as const;
  let bitmap = await createImageBitmap(image, asStored).catch(() => undefined);
  if (!bitmap) return undefined;
  const size = [bitmap.width, bitmap.height].map((side) => Math.min(side, LARGEST_SIDE));
  const texture = device.createTexture({
    label: 'viewer base colour',
    size,
    format: 'rgba8unorm-srgb',
    mipLevelCount: Math.floor(Math.log2(Math.max(...size))) + 1,
    usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST | GPUTextureUsage.RENDER_ATTACHMENT,
  });
  for (let mipLevel = 0; mipLevel < texture.mipLevelCount; mipLevel++) {
    const [resizeWidth, resizeHeight] = size.map((side) => Math.max(1, Math.floor(side / 2 ** mipLevel)));
    const larger: ImageBitmap = bitmap;
    bitmap = await createImageBitmap(larger, { ...asStored, resizeWidth, resizeHeight, resizeQuality: 'medium' });
    larger.close();
    device.queue.copyExternalImageToTexture({ source: bitmap }, { texture, mipLevel }, [resizeWidth, resizeHeight]);
  }
  bitmap.close();
  const smooth = { magFilter: 'linear', minFilter: 'linear', mipmapFilter: 'linear' } as const;
  return { texture, sampler: device.createSampler({ label: 'viewer base colour', ...smooth, ...sampler }) };
}
