import { type Context, createContext } from 'webgpu-clip/gl';

/** What `open` gives. If WebGPU is not to be had, the page says why. */
export async function explained<T>(open: () => Promise<T>): Promise<T> {
  try {
    return await open();
  } catch (error) {
    const advice = 'Open this page over HTTPS or from localhost, in a recent Chrome, Edge, Firefox or Safari.';
    document.querySelector('[role=alert]')!.textContent = `${(error as Error).message}. ${advice}`;
    throw error;
  }
}

/** A context on the page's canvas. */
export const start = (): Promise<Context> =>
  explained(() => createContext({ canvas: document.querySelector('canvas')! }));
