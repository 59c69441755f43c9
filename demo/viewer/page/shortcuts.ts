import { edits } from '../history/undo.js';
import { abandonMeasurement, started } from '../measure/state.js';
import { isolateSelection, toggleState } from '../parts/state.js';
import { tool } from '../ui/settings.js';
import { clearSelection } from './picking.js';

/** With the focus in the picture or in the list of parts. */
const PART_KEYS: Record<string, () => void> = {
  h: () => toggleState('hidden'),
  i: isolateSelection,
  t: () => toggleState('seeThrough'),
  u: () => toggleState('uncut'),
};

/** Takes one step back from whatever the user is in the middle of. */
function escape(): void {
  if (started.value.length) abandonMeasurement();
  else if (tool.value !== 'select') tool.value = 'select';
  else clearSelection();
}

export function onShortcut(event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  const isIn = (selector: string): boolean => event.target instanceof Element && event.target.matches(selector);
  if (key === 'escape' && !isIn('[type=search]')) escape();
  if (event.altKey) return;
  if (event.ctrlKey || event.metaKey) {
    // A text field has an undo of its own.
    if ((key !== 'z' && key !== 'y') || isIn('[type=search], [type=number]')) return;
    event.preventDefault();
    if (key === 'y' || event.shiftKey) edits.redo();
    else edits.undo();
  } else if (isIn('canvas, [role=tree]')) PART_KEYS[key]?.();
}
