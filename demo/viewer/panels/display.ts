import { html, type TemplateResult } from 'lit-html';
import { display } from '../state/settings.js';
import { toggle } from './controls.js';

export function displayPanel(): TemplateResult {
  return html`
    <h2>Display</h2>
    <div class="toggles">
      ${toggle('Caps', display.caps)} ${toggle('Hatching', display.hatching)} ${toggle('Outlines', display.outlines)}
      ${toggle('Handles', display.handles)}
    </div>
  `;
}
