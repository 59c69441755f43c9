import { html, type TemplateResult } from 'lit-html';
import { display } from '../ui/settings.js';
import { connection } from './connection.js';
import { drawer, toggle } from '../ui/controls.js';

export function displayPanel(): TemplateResult {
  return drawer(
    'Display',
    html`
      <div class="toggles">
        ${toggle('Caps', display.caps)} ${toggle('Hatching', display.hatching, { disabled: !display.caps.value })}
        ${toggle('Outlines', display.outlines)}
        ${toggle('Edges', display.edges, { disabled: !connection.value?.scene.creases })}
        ${toggle('Handles', display.handles)}
      </div>
    `,
  );
}
