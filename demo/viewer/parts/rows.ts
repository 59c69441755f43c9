import { batch, computed, signal } from '@preact/signals-core';
import { selection, tree } from './state.js';
import { withNodes } from './tree.js';

/** The most rows that are in the page at once. The others are only room to scroll through. */
export const ROWS_IN_PAGE = 300;

export const query = signal('');

export const matches = computed(() => (query.value.trim() ? tree.value.search(query.value) : undefined));

const onPaths = computed(() => matches.value && tree.value.pathsTo(matches.value));

const opened = signal(tree.peek().openAtFirst(ROWS_IN_PAGE));

/** A search shows the way to every match, whatever was open before it. */
export const open = computed(() => onPaths.value ?? opened.value);

/** The nodes that the list shows, from the top. */
export const rows = computed(() => tree.value.rows(open.value, onPaths.value));

/** The node that keys act on. */
export const cursor = signal(0);

export function setOpen(node: number, isOpen: boolean): void {
  if (!matches.value) opened.value = withNodes(opened.value, [node], isOpen);
}

/** Where a range of rows starts. */
let anchor = 0;

/** `toggle` adds the node to the selection or takes it out, and `extend` selects the rows up to it. */
export function selectRow(node: number, how?: 'toggle' | 'extend'): void {
  let selected = new Set([node]);
  if (how === 'toggle') {
    selected = new Set(selection.value);
    if (!selected.delete(node)) selected.add(node);
  } else if (how === 'extend') {
    selected = new Set(rows.value.filter((row) => row >= Math.min(anchor, node) && row <= Math.max(anchor, node)));
  }
  if (how !== 'extend') anchor = node;
  batch(() => {
    selection.value = selected;
    cursor.value = node;
  });
}

/** Makes a node one of the rows. */
export function reveal(node: number): void {
  batch(() => {
    if (!onPaths.value?.[node]) query.value = '';
    opened.value = withNodes(opened.value, tree.value.ancestors(node), true);
  });
}

export function resetRows(): void {
  batch(() => {
    query.value = '';
    opened.value = tree.value.openAtFirst(ROWS_IN_PAGE);
    cursor.value = anchor = 0;
  });
}
