import { nothing, svg, type TemplateResult } from 'lit-html';
import { advance, turn, type Vec3 } from '../math/vec3.js';
import { enabledPlanes, face, planeName, selectedId, type CutPlane } from './state.js';
import { display, tool } from '../ui/settings.js';
import { view } from '../camera/state.js';
import { plannedStorey } from './plan.js';
import { ARC_RADIUS, GRIP_ANGLE, held, pixelAt, poseOf, slide, tilt, type Pose } from './handle-drag.js';

const ARROW_LENGTH = 88;

/** Points along an arc, in radians to either side of its grip. */
const ARC = [-0.45, -0.3, -0.15, 0, 0.15, 0.3, 0.45];

const points = (corners: Vec3[]): string => corners.map((corner) => view.value.project(corner).join()).join(' ');

const at = (point: Vec3): string => `translate(${points([point])})`;

const reach = ({ center }: Pose, direction: Vec3, pixels: number): Vec3 =>
  advance(center, direction, pixels * pixelAt(center));

function outline(plane: CutPlane): TemplateResult {
  const state = plane.id === held.value?.id ? 'selected held' : plane.id === selectedId.value ? 'selected' : '';
  return svg`<polygon class="plane-face ${state}" points=${points(view.value.ahead(face(plane)))} />`;
}

function arrow(plane: CutPlane, pose: Pose): TemplateResult {
  const tip = reach(pose, pose.out, ARROW_LENGTH);
  const [from, to] = [pose.center, tip].map((point) => view.value.project(point));
  const degrees = (Math.atan2(to[1] - from[1], to[0] - from[0]) * 180) / Math.PI;
  return svg`
    <g class="handle" data-handle="arrow" @pointerdown=${(event: PointerEvent) => slide(event, plane)}>
      <title>Drag to move ${planeName(plane)}</title>
      <polyline class="halo" points=${points([pose.center, tip])} />
      <polyline points=${points([pose.center, tip])} />
      <g transform="${at(tip)} rotate(${degrees})"><circle class="reach" r="16" /><path d="M9 0-8 7.5v-15z" /></g>
    </g>`;
}

function arc(plane: CutPlane, pose: Pose, side: number): TemplateResult {
  const along = (angle: number): Vec3 => reach(pose, turn(pose.out, pose.sides[side], GRIP_ANGLE + angle), ARC_RADIUS);
  return svg`
    <g class="handle turn" data-handle="turn-${side}" @pointerdown=${(event: PointerEvent) => tilt(event, plane, side)}>
      <title>Drag to turn ${planeName(plane)}. Hold Shift for steps of 15°.</title>
      <polyline class="halo" points=${points(ARC.map(along))} />
      <polyline points=${points(ARC.map(along))} />
      <g transform=${at(along(0))}><circle class="reach" r="16" /><circle r="6.5" /></g>
    </g>`;
}

function handles(plane: CutPlane): TemplateResult | typeof nothing {
  const pose = poseOf(plane);
  if (!view.value.isAhead(pose.center)) return nothing;
  const isSelected = plane.id === selectedId.value;
  const angle = isSelected ? held.value?.angle : undefined;
  return svg`
    ${isSelected ? [arrow(plane, pose), arc(plane, pose, 0), arc(plane, pose, 1)] : nothing}
    <g
      class="handle knob ${isSelected ? 'selected' : ''}"
      data-handle="plane-${plane.id}"
      transform=${at(pose.center)}
      @pointerdown=${(event: PointerEvent) => slide(event, plane)}
    >
      <title>Drag to move ${planeName(plane)}</title>
      <circle class="reach" r="14" /><circle r="10" /><text>${plane.id}</text>
      ${angle === undefined ? nothing : svg`<text class="angle" y="-26">${((angle * 180) / Math.PI).toFixed(1)}°</text>`}
    </g>`;
}

/** The planes and their handles, as the content of an SVG. The planes panel does the same by keyboard. */
export function planeHandles(): unknown[] {
  const isShown = display.handles.value && tool.value === 'select' && !plannedStorey.value;
  const onTop = (plane: CutPlane): number => Number(plane.id === selectedId.value);
  const planes = isShown ? enabledPlanes.value.toSorted((a, b) => onTop(a) - onTop(b)) : [];
  return [planes.map(outline), planes.map(handles)];
}
