import { effect } from '@preact/signals-core';
import { render } from 'lit-html';
import { clipControlPanel } from './panels/clip-control.js';
import { displayPanel } from './panels/display.js';
import { drawingPanel } from './panels/drawing.js';
import { exportPanel } from './panels/export.js';
import { openButton, status } from './panels/header.js';
import { measuresPanel } from './panels/measures.js';
import { planesPanel } from './panels/planes.js';
import { handleLayer } from './stage/handles.js';
import { navigateOn } from './stage/navigation.js';
import { activity, dismissProblem } from './stage/notices.js';
import { overlay } from './stage/overlay.js';
import { watchGestures } from './state/gesture.js';
import { problem } from './state/messages.js';
import { makeHalf } from './state/presets.js';
import { fitView, resizeView } from './state/view.js';
import { connection, stayConnected, unavailable } from './tasks/connection.js';
import { drawing, drawOnChange } from './tasks/drawing.js';
import { exporting } from './tasks/exporting.js';
import { measureOnChange, measuring } from './tasks/measuring.js';
import { acceptDrops, progress } from './tasks/opening.js';
import { cancelPicking, cancelPickingOnChange, choosingFace, picking } from './tasks/picking.js';

const find = (selector: string): HTMLElement => document.querySelector(selector)!;

/** Each is rendered again when a signal that it read changes. */
const TEMPLATES: Record<string, () => unknown> = {
  '#open': openButton,
  '#status': status,
  '#handles': handleLayer,
  '#overlay': overlay,
  '#problem p': () => problem.value,
  '#dismiss': dismissProblem,
  '#activity': activity,
  '#planes': planesPanel,
  '#display': displayPanel,
  '#clip-control': clipControlPanel,
  '#drawing': drawingPanel,
  '#measures': measuresPanel,
  '#export': exportPanel,
};

const canvas = find('#stage canvas') as HTMLCanvasElement;
const followCanvas = (): void => resizeView(canvas.clientWidth, canvas.clientHeight, devicePixelRatio);

followCanvas();
fitView();
makeHalf();

for (const [selector, template] of Object.entries(TEMPLATES)) {
  effect(() => void render(template(), find(selector)));
}
effect(() => {
  const isWorking = [drawing, measuring, picking].some((job) => job.pending.value) || progress.value || exporting.value;
  canvas.ariaBusy = String(Boolean(isWorking) || !(connection.value || unavailable.value));
  canvas.classList.toggle('choosing', choosingFace.value);
  find('#problem').classList.toggle('shown', problem.value !== '');
  document.body.classList.toggle('unavailable', unavailable.value);
});

new ResizeObserver(followCanvas).observe(canvas);
addEventListener('keydown', ({ key }) => key === 'Escape' && cancelPicking());
watchGestures(document.body);
navigateOn(canvas);
acceptDrops();
drawOnChange();
measureOnChange();
cancelPickingOnChange();
void stayConnected(canvas);
