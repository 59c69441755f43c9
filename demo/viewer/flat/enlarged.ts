import { signal } from '@preact/signals-core';
import { html, nothing, type TemplateResult } from 'lit-html';
import { X, ZoomIn, ZoomOut } from 'lucide';
import { CLICK_SLACK, wheelZoom } from '../camera/navigation.js';
import type { Pixel } from '../camera/view.js';
import { measureTools } from '../measure/panel.js';
import { prompt } from '../measure/state.js';
import { button } from '../ui/controls.js';
import { panPaper, paperOf, zoomPaper, type Paper } from './paper.js';

/** CSS pixels of the window that the dialog needs around its sheet. */
const FRAME = { width: 64, height: 170 };

const BUTTON_ZOOM = 2;

/** Set while the dialog is open. */
const paper = signal<Paper | undefined>();

const dialog = (): HTMLDialogElement => document.querySelector('#drawing dialog')!;

export function enlarge(): void {
  paper.value = paperOf({ width: innerWidth - FRAME.width, height: innerHeight - FRAME.height });
  dialog().showModal();
}

function zoomBy(factor: number, about?: Pixel): void {
  const now = paper.value!;
  paper.value = zoomPaper(now, factor, about ?? [now.width / 2, now.height / 2]);
}

function onWheel(event: WheelEvent): void {
  event.preventDefault();
  const { left, top } = (event.currentTarget as Element).getBoundingClientRect();
  zoomBy(1 / wheelZoom(event), [event.clientX - left, event.clientY - top]);
}

let pressed: { at: Pixel; paper: Paper } | undefined;

function onPress({ clientX, clientY }: PointerEvent): void {
  pressed = { at: [clientX, clientY], paper: paper.value! };
}

function onMove({ buttons, clientX, clientY, currentTarget, pointerId }: PointerEvent): void {
  if (!buttons || !pressed) return;
  const by: Pixel = [clientX - pressed.at[0], clientY - pressed.at[1]];
  if (Math.hypot(...by) < CLICK_SLACK) return;
  // The click that ends the drag then comes here too, and measures nothing.
  (currentTarget as Element).setPointerCapture(pointerId);
  paper.value = panPaper(pressed.paper, by);
}

/** The flat section in a dialog, where it can be zoomed and dragged. */
export function enlargedSection(heading: TemplateResult, drawing: (paper: Paper) => TemplateResult): TemplateResult {
  const content =
    paper.value &&
    html`<div class="heading">
        ${heading} ${button('', () => zoomBy(BUTTON_ZOOM), { icon: ZoomIn, title: 'Zoom in' })}
        ${button('', () => zoomBy(1 / BUTTON_ZOOM), { icon: ZoomOut, title: 'Zoom out' })}
        ${button('', () => dialog().close(), { icon: X, title: 'Close' })}
      </div>
      <div class="movable" @wheel=${onWheel} @pointerdown=${onPress} @pointermove=${onMove}>
        ${drawing(paper.value)}
      </div>
      <div class="dialog-tools">${measureTools()}<span class="hint">${prompt.value}</span></div>`;
  return html`<dialog aria-label="Flat section" @close=${() => (paper.value = undefined)}>
    ${content ?? nothing}
  </dialog>`;
}
