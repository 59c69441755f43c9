import { computed, signal } from '@preact/signals-core';
import { html, nothing, type TemplateResult } from 'lit-html';
import { ref } from 'lit-html/directives/ref.js';
import { Maximize2, X } from 'lucide';
import { toCss } from '../math/color.js';
import { upAxis } from '../camera/camera.js';
import { flatten, type FlatSections } from './flatten.js';
import type { Size } from '../camera/view.js';
import { capColors } from '../model/cap-colors.js';
import { unit } from '../model/state.js';
import { planeName, selectedPlane } from '../planes/state.js';
import { selectedSections } from '../readings/state.js';
import { display } from '../ui/settings.js';
import { camera } from '../camera/state.js';
import { button } from '../ui/controls.js';
import { formatMeasure } from '../ui/format.js';
import { paintSheet } from './sheet.js';

const SMALL = { width: 300, height: 198 };
const LARGE = { width: 1000, height: 640 };

const isEnlarged = signal(false);

const up = computed(() => upAxis(camera.value));

const flat = computed(() => {
  const sections = selectedSections.value?.sections;
  return sections?.length ? flatten(sections, up.value) : undefined;
});

function sheet(section: FlatSections, paper: Size): TemplateResult {
  const dimensions = [section.width, section.height].map((length) => formatMeasure(length, unit.value, 1));
  const style = { paper, dimensions, colors: capColors.value.map(toCss), hatching: display.hatching.value };
  return html`<canvas
    class="sheet"
    role="img"
    aria-label="Flat section, ${dimensions.join(' by ')}"
    ${ref((canvas) => canvas && paintSheet(canvas as HTMLCanvasElement, section, style))}
  ></canvas>`;
}

function drawing(paper: Size): TemplateResult {
  if (flat.value) return sheet(flat.value, paper);
  const isEnabled = selectedPlane.value?.enabled;
  const answer = selectedSections.value ? 'This plane cuts no surface.' : 'Measuring…';
  const reason = isEnabled ? answer : 'Select an enabled plane to see its section.';
  return html`<p class="sheet hint">${reason}</p>`;
}

const dialog = (): HTMLDialogElement => document.querySelector('#drawing dialog')!;

function enlarge(): void {
  isEnlarged.value = true;
  dialog().showModal();
}

export function drawingPanel(): TemplateResult {
  const plane = selectedSections.value?.plane;
  const heading = html`<h2>Section <small>${plane && planeName(plane)}</small></h2>`;
  return html`
    <div class="heading">
      ${heading} ${button('', enlarge, { icon: Maximize2, title: 'Enlarge the section', disabled: !flat.value })}
    </div>
    ${drawing(SMALL)}
    <dialog aria-label="Flat section" @close=${() => (isEnlarged.value = false)}>
      ${
        isEnlarged.value
          ? html`<div class="heading">
                ${heading} ${button('', () => dialog().close(), { icon: X, title: 'Close' })}
              </div>
              ${drawing(LARGE)}`
          : nothing
      }
    </dialog>
  `;
}
