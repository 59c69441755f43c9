import { html, type TemplateResult } from 'lit-html';
import { model } from '../model/state.js';
import { connection } from '../picture/connection.js';
import { exportAs, saveView, type Format } from './exporting.js';
import { button } from '../ui/controls.js';

const FORMATS: { format: Format; content: string; needsTriangles: boolean }[] = [
  { format: 'STL', content: 'the cut solid', needsTriangles: true },
  { format: 'GLB', content: 'the cut model with its parts and colours', needsTriangles: false },
  { format: 'SVG', content: 'the sections at true scale', needsTriangles: true },
  { format: 'DXF', content: 'the sections at true scale', needsTriangles: true },
  { format: 'PNG', content: 'the picture', needsTriangles: false },
];

export function exportPanel(): TemplateResult {
  const buttons = FORMATS.map(({ format, content, needsTriangles }) =>
    button(format, () => void exportAs(format), {
      title: `Export ${content} as ${format}`,
      disabled: !connection.value || (needsTriangles && !model.value.surface),
    }),
  );
  return html`
    <div class="heading">
      <h2>Export</h2>
      ${button('Save view', saveView, { title: "Save the planes, the camera and the parts' states, to open again" })}
    </div>
    <div class="buttons">${buttons}</div>
  `;
}
