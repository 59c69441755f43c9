import { effect } from '@preact/signals-core';
import { render } from 'lit-html';
import { clipControlPanel } from './picture/clip-control-panel.js';
import { displayPanel } from './picture/display-panel.js';
import { drawingPanel } from './flat/panel.js';
import { exportPanel } from './page/export-panel.js';
import { openButton, status } from './page/header.js';
import { measuresPanel } from './readings/panel.js';
import { planesPanel } from './planes/panel.js';
import { handleLayer } from './planes/handles.js';
import { navigateOn } from './camera/navigation.js';
import { activity, dismissProblem } from './page/notices.js';
import { overlay } from './page/overlay.js';
import { watchGestures } from './ui/gesture.js';
import { problem } from './ui/messages.js';
import { makeHalf } from './planes/presets.js';
import { fitView, resizeView } from './camera/state.js';
import { connection, stayConnected, unavailable } from './picture/connection.js';
import { drawing, drawOnChange } from './picture/drawing.js';
import { exporting } from './page/exporting.js';
import { measureOnChange, measuring } from './readings/reading.js';
import { acceptDrops, progress } from './page/opening.js';
import { cancelPicking, cancelPickingOnChange, choosingFace, picking } from './page/picking.js';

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
