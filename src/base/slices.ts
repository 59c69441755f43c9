// Runs a task in slices, between which the event loop turns.
import type { Task } from './task.js';

/** Short enough to leave a frame on time, and long enough that the turns between slices cost little. */
const SLICE_MS = 10;

/**
 * A message, unlike a timer or an animation frame, is not delayed in a background tab. The channel is new each time, as
 * Node delivers a port's messages back to back, and stays alive while one is open.
 */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

/** `onSlice` is called before each slice but the first. If it throws, the task is left where it is. */
export async function finishInSlices<T>(task: Task<T>, onSlice: (progress: number) => void): Promise<T> {
  for (let deadline = performance.now() + SLICE_MS; ;) {
    const step = task.next();
    if (step.done) return step.value;
    if (performance.now() < deadline) continue;
    await nextTurn();
    onSlice(step.value);
    deadline = performance.now() + SLICE_MS;
  }
}
