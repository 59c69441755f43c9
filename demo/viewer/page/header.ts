import { html, type TemplateResult } from 'lit-html';
import { FolderOpen } from 'lucide';
import { ACCEPT, MAX_FILE_BYTES } from '../../files/open.js';
import { model, primitiveCounts } from '../model/state.js';
import { unavailable } from '../picture/connection.js';
import { open, VIEW_EXTENSION } from './opening.js';
import { icon } from '../ui/controls.js';
import { plural } from '../ui/format.js';

export const FILE_HINT = `STEP, IGES, IFC, 3MF, STL, OBJ, PLY, glTF or GLB, up to ${Math.round(MAX_FILE_BYTES / 2 ** 20)} MiB`;

function onChoose({ target }: Event): void {
  const input = target as HTMLInputElement;
  void open([...(input.files ?? [])]);
  // Lets the same file be chosen again.
  input.value = '';
}

export function openButton(): TemplateResult {
  return html`<label
    class="button primary"
    title="${FILE_HINT}. Choose a .gltf together with its buffers. Also opens a saved view."
  >
    ${icon(FolderOpen)}Open
    <input
      type="file"
      multiple
      accept="${ACCEPT},${VIEW_EXTENSION}"
      ?disabled=${unavailable.value}
      @change=${onChoose}
    />
  </label>`;
}

export function status(): TemplateResult {
  const counts = primitiveCounts.value.map(({ count, noun }) => plural(count, noun));
  if (!model.value.surface) counts.unshift(plural(0, 'triangle'));
  return html`<strong title=${model.value.name}>${model.value.name}</strong> <span>${counts.join(', ')}</span>`;
}
