import { html, type TemplateResult } from 'lit-html';
import type { Section } from 'webgpu-clip';
import type { Pixel } from '../camera/view.js';
import { distance, type Vec3 } from '../math/vec3.js';
import { outlineOf } from '../measure/edges.js';
import { marks } from '../measure/marks.js';
import { landmarksOf, SNAP_PIXELS, type Snap } from '../measure/snap.js';
import { hovered, measureKind, snapForTool, take } from '../measure/state.js';
import type { FlatSections } from './flatten.js';
import { layOut, type Paper } from './paper.js';

const STEPS: Record<string, number> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

/** The index of the corner or centre that the arrow keys have come to. The pointer does not disturb it. */
let landmark = 0;

function onKey(event: KeyboardEvent, sections: Section[]): void {
  if (!(event.key in STEPS) && event.key !== 'Enter') return;
  event.preventDefault();
  const all = landmarksOf(sections.flatMap(outlineOf));
  const stops = measureKind.value === 'diameter' ? all.filter(({ circle }) => circle) : all;
  if (!stops.length) return;
  landmark = (landmark + (STEPS[event.key] ?? 0) + stops.length) % stops.length;
  hovered.value = stops[landmark];
  if (event.key === 'Enter') take(stops[landmark]);
}

/** Lies over a flat section: it shows the measurements that are in its plane, and takes new ones. */
export function measuringLayer(sections: Section[], flat: FlatSections, paper: Paper): TemplateResult {
  const { scale, corner } = layOut(flat, paper);
  const isActive = measureKind.value !== undefined;

  function project(point: Vec3): Pixel | undefined {
    const [x, y] = flat.project(point);
    const isInPlane = distance(point, flat.lift([x, y])) * scale < 0.5;
    return isInPlane ? [corner[0] + x * scale, corner[1] + y * scale] : undefined;
  }

  function snapAt({ currentTarget, clientX, clientY }: MouseEvent): Snap {
    const { left, top, width } = (currentTarget as Element).getBoundingClientRect();
    const zoom = width / paper.width;
    const point = flat.lift([
      ((clientX - left) / zoom - corner[0]) / scale,
      ((clientY - top) / zoom - corner[1]) / scale,
    ]);
    const aim = { point, direction: sections[0].normal, reach: SNAP_PIXELS / zoom / scale };
    return snapForTool(sections.flatMap(outlineOf), [aim]) ?? { kind: 'free', point };
  }

  return html`<svg
    class="marks ${isActive ? 'active' : ''}"
    viewBox="0 0 ${paper.width} ${paper.height}"
    role="application"
    aria-label="Measure on the section. Arrow keys step through its corners and centres, and Enter picks."
    aria-hidden=${!isActive}
    tabindex=${isActive ? 0 : -1}
    @pointermove=${(event: PointerEvent) => (hovered.value = snapAt(event))}
    @pointerleave=${() => (hovered.value = undefined)}
    @click=${(event: MouseEvent) => take(snapAt(event))}
    @keydown=${(event: KeyboardEvent) => isActive && onKey(event, sections)}
  >
    ${marks(project)}
  </svg>`;
}
