import { computed, signal } from '@preact/signals-core';
import { html, nothing, svg, type TemplateResult } from 'lit-html';
import { Maximize2, X } from 'lucide';
import { toCss } from '../color.js';
import { upAxis } from '../geometry/camera.js';
import { bridge, flatten, type FlatSections, type Point } from '../geometry/flatten.js';
import type { Size } from '../geometry/view.js';
import { capColors } from '../state/colors.js';
import { parts, unit } from '../state/model.js';
import { planeName } from '../state/planes.js';
import { selectedSections } from '../state/readings.js';
import { display } from '../state/settings.js';
import { camera } from '../state/view.js';
import { button } from './controls.js';
import { formatMeasure } from './format.js';

const SMALL = { width: 288, height: 190 };
const LARGE = { width: 1000, height: 640 };

/** The room around the section, which holds its dimensions below and to the right. */
const MARGIN = { start: 12, end: 32 };

const isEnlarged = signal(false);

const up = computed(() => upAxis(camera.value));

const flat = computed(() => {
  const sections = selectedSections.value?.sections;
  return sections?.length ? flatten(sections, up.value) : undefined;
});

/** A dimension line from the origin to the right, with its text below. */
function dimension(length: number, value: number): TemplateResult {
  return svg`
    <path class="dimension" d="M0-4v8m0-4H${length}m0-4v8" />
    <text x=${length / 2} y="14">${formatMeasure(value, unit.value, 1)}</text>`;
}

function sheet(section: FlatSections, paper: Size): TemplateResult {
  const room = [paper.width, paper.height].map((side) => side - MARGIN.start - MARGIN.end);
  const scale = 1 / (Math.max(section.width / room[0], section.height / room[1]) || 1);
  const [width, height] = [section.width * scale, section.height * scale];
  const path = (curves: Point[][], end: string): string =>
    curves
      .map((curve) => `M${curve.map((point) => point.map((at) => (at * scale).toFixed(2))).join(' ')}${end}`)
      .join('');
  const shapes = section.parts.map(({ part, loops, chains }) => {
    const bridged = path(bridge(chains), 'z');
    const area = path(loops, 'z') + bridged;
    return svg`<g data-part=${part}>
      <title>${parts.value[part].name}</title>
      <path d=${area} fill=${toCss(capColors.value[part])} />
      ${display.hatching.value ? svg`<path d=${area} fill="url(#hatch-${paper.width}-${part % 2})" />` : nothing}
      <path class="gap" d=${bridged} />
      <path class="contour" d=${path(loops, 'z') + path(chains, '')} />
    </g>`;
  });
  return html`<svg class="sheet" viewBox="0 0 ${paper.width} ${paper.height}" role="img" aria-label="Flat section">
    ${[45, -45].map(
      (angle, index) => svg`
        <pattern id="hatch-${paper.width}-${index}" width="5" height="5" patternUnits="userSpaceOnUse"
          patternTransform="rotate(${angle})"><path class="hatch" d="M2.5 0v5" /></pattern>`,
    )}
    <g transform="translate(${MARGIN.start + (room[0] - width) / 2} ${MARGIN.start + (room[1] - height) / 2})">
      ${shapes}
      <g transform="translate(0 ${height + 10})">${dimension(width, section.width)}</g>
      <g transform="translate(${width + 10} ${height}) rotate(-90)">${dimension(height, section.height)}</g>
    </g>
  </svg>`;
}

function drawing(paper: Size): TemplateResult {
  if (flat.value) return sheet(flat.value, paper);
  const reason = selectedSections.value ? 'This plane cuts no surface.' : 'Select an enabled plane to see its section.';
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
