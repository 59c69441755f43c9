import { html, type TemplateResult } from 'lit-html';
import { display } from '../ui/settings.js';
import { connection } from './connection.js';
import { toggle } from '../ui/controls.js';

export function displayPanel(): TemplateResult {
  return html`
    <h2>Display</h2>
    <div class="toggles">
      ${toggle('Caps', display.caps)} ${toggle('Hatching', display.hatching, { disabled: !display.caps.value })}
      ${toggle('Outlines', display.outlines)}
      ${toggle('Edges', display.edges, { disabled: !connection.value?.scene.creases })}
      ${toggle('Handles', display.handles)}
    </div>
  `;
}
