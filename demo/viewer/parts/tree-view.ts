import { signal } from '@preact/signals-core';
import { html, nothing, type TemplateResult } from 'lit-html';
import { classMap } from 'lit-html/directives/class-map.js';
import { repeat } from 'lit-html/directives/repeat.js';
import { Eye, EyeOff } from 'lucide';
import { icon } from '../ui/controls.js';
import { cursor, matches, open, reveal, rows, ROWS_IN_PAGE, selectRow, setOpen } from './rows.js';
import { allHave, PART_STATES, selection, toggleState, tree } from './state.js';

/** The rows in the page change by this many at a time, so that most scrolling renders nothing. */
const SCROLL_STEP = 50;
const PAGE_KEY_ROWS = 10;

const STATE_WORDS = { hidden: 'hidden', seeThrough: 'see-through', uncut: 'uncut' };

/** The row at the top of the list, rounded down to a step. */
const scrolledTo = signal(0);

const list = (): HTMLElement => document.querySelector('[role=tree]')!;

const rowHeight = (): number => list().firstElementChild!.clientHeight / rows.value.length;

function followScroll(): void {
  scrolledTo.value = SCROLL_STEP * Math.floor(list().scrollTop / rowHeight() / SCROLL_STEP) || 0;
}

function scrollToCursor(): void {
  const [element, height] = [list(), rowHeight()];
  const top = rows.value.indexOf(cursor.value) * height;
  element.scrollTop = Math.min(top, Math.max(element.scrollTop, top + height - element.clientHeight));
  followScroll();
}

/** Selects a node, and brings its row into sight. */
export function selectAndShow(node: number, how?: 'toggle'): void {
  reveal(node);
  selectRow(node, how);
  scrollToCursor();
}

/** Opens or closes the cursor's node if that is what the key does. Otherwise gives the node that the key leads to. */
function follow(key: string, node: number): number | undefined {
  const all = rows.value;
  const step = (by: number): number => all[Math.max(0, Math.min(all.length - 1, all.indexOf(node) + by))];
  const isGroup = tree.value.hasChildren(node);
  switch (key) {
    case 'ArrowDown':
      return step(1);
    case 'ArrowUp':
      return step(-1);
    case 'PageDown':
      return step(PAGE_KEY_ROWS);
    case 'PageUp':
      return step(-PAGE_KEY_ROWS);
    case 'Home':
      return all[0];
    case 'End':
      return all.at(-1);
    case 'ArrowRight':
      if (isGroup && open.value[node]) return step(1);
      setOpen(node, true);
      return node;
    case 'ArrowLeft':
      if (!isGroup || !open.value[node] || matches.value) return tree.value.nodes[node].parent ?? node;
      setOpen(node, false);
      return node;
    case 'Enter':
    case ' ':
      return step(0);
  }
}

function onKey(event: KeyboardEvent): void {
  const node = event.altKey ? undefined : follow(event.key, cursor.value);
  if (node === undefined) return;
  event.preventDefault();
  if (event.key === ' ') selectRow(node, 'toggle');
  else if (event.ctrlKey || event.metaKey) cursor.value = node;
  else selectRow(node, event.shiftKey ? 'extend' : undefined);
  scrollToCursor();
}

function row(node: number): TemplateResult {
  const { nodes, depth, place } = tree.value;
  const members = tree.value.members(node);
  const states = PART_STATES.filter((state) => allHave(state, members));
  const isHidden = states.includes('hidden');
  const isOpen = tree.value.hasChildren(node) ? open.value[node] === 1 : undefined;

  function onClick({ target, ctrlKey, metaKey, shiftKey }: MouseEvent): void {
    const isOn = (selector: string): boolean => (target as Element).closest(selector) !== null;
    if (isOn('.eye')) toggleState('hidden', members);
    else if (isOn('.twisty') && isOpen !== undefined) setOpen(node, !isOpen);
    else selectRow(node, ctrlKey || metaKey ? 'toggle' : shiftKey ? 'extend' : undefined);
  }

  return html`<div
    role="treeitem"
    id="part-${node}"
    class=${classMap({ cursor: node === cursor.value, ...Object.fromEntries(states.map((state) => [state, true])) })}
    style="--depth: ${depth[node]}"
    title=${[nodes[node].name, nodes[node].class].filter(Boolean).join('\n')}
    aria-label=${nodes[node].name}
    aria-description=${states.map((state) => STATE_WORDS[state]).join(', ') || nothing}
    aria-level=${depth[node] + 1}
    aria-posinset=${place[node]}
    aria-setsize=${tree.value.siblingCount(node)}
    aria-expanded=${isOpen ?? nothing}
    aria-selected=${selection.value.has(node)}
    @click=${onClick}
  >
    <i class="twisty"></i><span>${nodes[node].name}</span
    ><i class="eye" title=${isHidden ? 'Show' : 'Hide'}>${icon(isHidden ? EyeOff : Eye)}</i>
  </div>`;
}

/** The list of parts. It has the focus as a whole, since the row at the cursor may be scrolled out of the page. */
export function treeView(): TemplateResult {
  const all = rows.value;
  const first = Math.max(0, Math.min(scrolledTo.value - 2 * SCROLL_STEP, all.length - ROWS_IN_PAGE));
  const inPage = all.slice(first, first + ROWS_IN_PAGE);
  return html`<div
    role="tree"
    tabindex="0"
    aria-label="Parts"
    aria-multiselectable="true"
    aria-activedescendant=${inPage.includes(cursor.value) ? `part-${cursor.value}` : nothing}
    @scroll=${followScroll}
    @keydown=${onKey}
  >
    <div role="presentation" style="--rows: ${all.length}; --first: ${first}">
      ${repeat(inPage, (node) => node, row)}
    </div>
  </div>`;
}
