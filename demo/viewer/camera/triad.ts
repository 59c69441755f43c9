import { html, svg, type TemplateResult } from 'lit-html';
import { AXES, AXIS_NAMES } from '../math/vec3.js';
import { view, viewFrom } from './state.js';

const LENGTH = 28;

/** The axes as the camera sees them. Each is a button that looks along it. */
export function triad(): TemplateResult {
  const { right, up, back } = view.value.basis;
  const tips = AXIS_NAMES.map((name, axis) => ({
    name,
    x: right[axis] * LENGTH,
    y: -up[axis] * LENGTH,
    z: back[axis],
  }));
  return html`<div class="triad" role="group" aria-label="Standard views">
    <svg viewBox="-44 -44 88 88" aria-hidden="true">
      ${tips.map(({ name, x, y }) => svg`<line data-axis=${name} x2=${x} y2=${y} />`)}
    </svg>
    ${tips.map(
      ({ name, x, y, z }, axis) =>
        html`<button
          data-axis=${name}
          style="translate: ${x}px ${y}px; z-index: ${Math.round(10 + 9 * z)}"
          title="Look along ${name}"
          aria-label="Look along ${name}"
          @click=${() => viewFrom(AXES[axis])}
        >
          ${name}
        </button>`,
    )}
  </div>`;
}
