import type { Signal } from '@preact/signals-core';
import { html, nothing, type TemplateResult } from 'lit-html';
import { guard } from 'lit-html/directives/guard.js';
import { live } from 'lit-html/directives/live.js';
import { createElement, type IconNode } from 'lucide';
import { toCss, type Color } from '../math/color.js';
import { report } from './messages.js';

export type Content = TemplateResult | typeof nothing;

export const icon = (shape: IconNode): unknown =>
  guard([shape], () => createElement(shape, { class: 'icon', 'aria-hidden': 'true' }));

export const swatch = (color: Color): TemplateResult =>
  html`<i class="swatch" style="background: ${toCss(color)}"></i>`;

interface ButtonOptions {
  icon?: IconNode;
  /** The tooltip. */
  title?: string;
  /** Makes it a toggle. */
  pressed?: boolean;
  disabled?: boolean;
}

/** A button with a text, or with an icon alone if the text is empty: its title then names it. */
export function button(text: string, action: () => void, options: ButtonOptions = {}): TemplateResult {
  return html`<button
    type="button"
    class=${text ? 'button' : 'button plain'}
    title=${options.title ?? nothing}
    aria-label=${text ? nothing : options.title}
    aria-pressed=${options.pressed ?? nothing}
    ?disabled=${options.disabled}
    @click=${() => action()}
  >
    ${options.icon ? icon(options.icon) : nothing}${text}
  </button>`;
}

export function toggle(label: string, state: Signal<boolean>, { disabled = false } = {}): TemplateResult {
  const flip = (): boolean => (state.value = !state.value);
  return html`<label class="toggle">
    ${label}<input type="checkbox" role="switch" .checked=${live(state.value)} ?disabled=${disabled} @change=${flip} />
  </label>`;
}

/** One of a few values, each with its text. */
export function choice<T extends string>(label: string, state: Signal<T>, texts: Record<T, string>): TemplateResult {
  const option = (value: T): TemplateResult =>
    html`<label title=${value}>
      <input
        type="radio"
        name=${label}
        value=${value}
        .checked=${live(state.value === value)}
        @change=${() => (state.value = value)}
      />${texts[value]}
    </label>`;
  return field(label, html`<div class="segments">${(Object.keys(texts) as T[]).map(option)}</div>`);
}

export function field(label: string, controls: unknown): TemplateResult {
  return html`<div class="field" role="group" aria-label=${label}><span>${label}</span>${controls}</div>`;
}

/** If the entry is no number or `commit` throws, the user is told and the old value returns. */
export function numberInput(label: string, value: number, commit: (value: number) => void): TemplateResult {
  function onChange({ target }: Event): void {
    const input = target as HTMLInputElement;
    try {
      if (!Number.isFinite(Math.fround(input.valueAsNumber))) throw new RangeError(`${label} must be a finite number.`);
      commit(input.valueAsNumber);
    } catch (error) {
      input.valueAsNumber = value;
      report(error);
    }
  }
  return html`<input type="number" step="any" aria-label=${label} .value=${live(String(value))} @change=${onChange} />`;
}

/** A drop-down list of values, each with its text. */
export function menu<T>(label: string, value: T, options: [T, string][], choose: (value: T) => void): TemplateResult {
  const onChange = ({ target }: Event): void => choose(options[(target as HTMLSelectElement).selectedIndex][0]);
  return html`<select aria-label=${label} @change=${onChange}>
    ${options.map(([option, text]) => html`<option .selected=${live(option === value)}>${text}</option>`)}
  </select>`;
}

export function slider(
  label: string,
  value: number,
  [min, max]: number[],
  move: (value: number) => void,
): TemplateResult {
  const onInput = ({ target }: Event): void => move((target as HTMLInputElement).valueAsNumber);
  return html`<input
    type="range"
    aria-label=${label}
    min=${min}
    max=${max}
    step="any"
    .value=${live(String(value))}
    @input=${onInput}
  />`;
}

/** A panel that starts closed, for what a newcomer does not need. */
export const drawer = (title: string, content: unknown): TemplateResult =>
  html`<details>
    <summary><h2>${title}</h2></summary>
    <div>${content}</div>
  </details>`;

/** A term of a description list. */
export const entry = (term: string, value: unknown): TemplateResult =>
  html`<div>
    <dt>${term}</dt>
    <dd>${value}</dd>
  </div>`;
