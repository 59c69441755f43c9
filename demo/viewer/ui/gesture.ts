import { signal } from '@preact/signals-core';

/** A wheel or a held key has stopped after this many milliseconds without an event. */
const REST = 200;

/** Whether the user is in the middle of a drag, a scroll or a held key, when speed counts for more than detail. */
export const inGesture = signal(false);

export function watchGestures(root: HTMLElement): void {
  let timer = 0;
  const set = (value: boolean): void => {
    clearTimeout(timer);
    inGesture.value = value;
  };
  const pulse = (): void => {
    set(true);
    timer = window.setTimeout(() => set(false), REST);
  };
  const options = { capture: true, passive: true };
  root.addEventListener('pointerdown', () => set(true), options);
  root.addEventListener('pointermove', ({ buttons }) => set(buttons !== 0), options);
  root.addEventListener('pointerup', () => set(false), options);
  root.addEventListener('pointercancel', () => set(false), options);
  // A list that drops down takes the pointer's release for itself.
  root.addEventListener('change', ({ target }) => target instanceof HTMLSelectElement && set(false), { passive: true });
  root.addEventListener('wheel', pulse, options);
  root.addEventListener('keydown', ({ repeat }) => repeat && pulse(), options);
}
