import { type Context, createContext } from 'webgpu-clip/gl';

/** A context on the page's canvas. If there can be none, the page says why. */
export async function start(): Promise<Context> {
  try {
    return await createContext({ canvas: document.querySelector('canvas')! });
  } catch (error) {
    const advice = 'Open this page over HTTPS or from localhost, in a recent Chrome, Edge, Firefox or Safari.';
    document.querySelector('[role=alert]')!.textContent = `${(error as Error).message}. ${advice}`;
    throw error;
  }
}
