import { effect } from '@preact/signals-core';
import { render } from 'lit-html';
import { navigateOn } from './camera/navigation.js';
import { keepFitted, resizeView } from './camera/state.js';
import { drawingPanel } from './flat/panel.js';
import { exportPanel } from './page/export-panel.js';
import { exporting } from './page/exporting.js';
import { openButton, status } from './page/header.js';
import { measuresPanel } from './page/measures-panel.js';
import { activity, dismissProblem } from './page/notices.js';
import { acceptDrops, progress, startAfresh } from './page/opening.js';
import { annotations, overlay } from './page/overlay.js';
import { pickCard } from './page/pick-card.js';
import { dropStalePicks, picking, pointing } from './page/picking.js';
import { onShortcut } from './page/shortcuts.js';
import { partsPanel } from './parts/panel.js';
import { explosion } from './parts/state.js';
import { clipControlPanel } from './picture/clip-control-panel.js';
import { connection, stayConnected, unavailable } from './picture/connection.js';
import { displayPanel } from './picture/display-panel.js';
import { drawing, drawOnChange } from './picture/drawing.js';
import { planesPanel } from './planes/panel.js';
import { reading, readOnChange } from './readings/reading.js';
import { watchGestures } from './ui/gesture.js';
import { problem } from './ui/messages.js';
import { tool } from './ui/settings.js';

const find = (selector: string): HTMLElement => document.querySelector(selector)!;

/** Each is rendered again when a signal that it read changes. */
const TEMPLATES: Record<string, () => unknown> = {
  '#open': openButton,
  '#status': status,
  '#annotations': annotations,
  '#overlay': overlay,
  '#problem p': () => problem.value,
  '#dismiss': dismissProblem,
  '#activity': activity,
  '#pick': pickCard,
  '#planes': planesPanel,
  '#parts': partsPanel,
  '#display': displayPanel,
  '#clip-control': clipControlPanel,
  '#drawing': drawingPanel,
  '#measures': measuresPanel,
  '#export': exportPanel,
};

const canvas = find('#stage canvas') as HTMLCanvasElement;
const followCanvas = (): void => resizeView(canvas.clientWidth, canvas.clientHeight, devicePixelRatio);

followCanvas();
startAfresh();

for (const [selector, template] of Object.entries(TEMPLATES)) {
  effect(() => void render(template(), find(selector)));
}
effect(() => {
  const isWorking = [drawing, reading, picking].some((job) => job.pending.value) || progress.value || exporting.value;
  canvas.ariaBusy = String(Boolean(isWorking) || !(connection.value || unavailable.value));
  canvas.classList.toggle('choosing', tool.value !== 'select');
  find('#problem').classList.toggle('shown', problem.value !== '');
  document.body.classList.toggle('unavailable', unavailable.value);
});

new ResizeObserver(followCanvas).observe(canvas);
addEventListener('keydown', onShortcut);
watchGestures(document.body);
navigateOn(canvas, pointing);
acceptDrops();
drawOnChange();
readOnChange();
dropStalePicks();
explosion.subscribe(keepFitted);
void stayConnected(canvas);
