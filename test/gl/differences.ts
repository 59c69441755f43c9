import { createContext } from 'webgpu-clip/gl';
import { compare, replay } from './replay.ts';

/** How a new context's answers to a recorded case differ from Mesa's. */
export async function differences(device, recorded) {
  const [width, height] = recorded.size;
  const gl = await createContext({ device, width, height, maxClipPlanes: 8 });
  try {
    return await compare(recorded, await replay(gl, recorded));
  } finally {
    gl.destroy();
  }
}
