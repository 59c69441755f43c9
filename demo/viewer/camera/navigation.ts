import { orbit, zoom } from './camera.js';
import { add, subtract } from '../math/vec3.js';
import type { Pixel } from './view.js';
import { bounds } from '../parts/state.js';
import { camera, fitView, view } from './state.js';

const RADIANS_PER_PIXEL = 0.007;
const ZOOM_PER_WHEEL_PIXEL = 0.0015;
const WHEEL_LINE_PIXELS = 32;
const KEY_PIXELS = 24;
const KEY_ZOOM = 1.2;

/** A press that moves fewer pixels than this is a click. */
export const CLICK_SLACK = 4;

const ARROWS: Record<string, Pixel> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** What the page does with a place in the picture. */
export interface Pointing {
  /** `adds` is set with Ctrl or Cmd. */
  click(pixel: Pixel, options: { adds: boolean }): void;
  doubleClick(pixel: Pixel): void;
  /** Without a pixel when the pointer leaves. */
  hover(pixel?: Pixel): void;
}

const gap = (a: Pixel, b: Pixel): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

const midpoint = (a: Pixel, b: Pixel): Pixel => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];

/** The factor by which a turn of the wheel moves the eye away. */
export const wheelZoom = ({ deltaY, deltaMode }: WheelEvent): number =>
  Math.exp(deltaY * (deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE_PIXELS) * ZOOM_PER_WHEEL_PIXEL);

function turnView(from: Pixel, to: Pixel): void {
  const down = (to[1] - from[1]) * (view.value.upsideDown ? -1 : 1);
  camera.value = orbit(camera.value, (from[0] - to[0]) * RADIANS_PER_PIXEL, down * RADIANS_PER_PIXEL);
}

function panView(from: Pixel, to: Pixel): void {
  const shift = subtract(view.value.unproject(from), view.value.unproject(to));
  camera.value = { ...camera.value, target: add(camera.value.target, shift) };
}

function zoomView(factor: number, about?: Pixel): void {
  camera.value = zoom(camera.value, factor, about ? view.value.unproject(about) : camera.value.target, bounds.value);
}

/** One of two fingers moves while the other stays. */
function pinch(from: Pixel, to: Pixel, other: Pixel): void {
  panView(midpoint(from, other), midpoint(to, other));
  zoomView(Math.max(1, gap(from, other)) / Math.max(1, gap(to, other)), midpoint(to, other));
}

/** The keyboard points at the middle of the picture. */
function onKey(event: KeyboardEvent, pointing: Pointing): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const { key, shiftKey } = event;
  const middle: Pixel = [view.value.size.width / 2, view.value.size.height / 2];
  if (key in ARROWS) (shiftKey ? panView : turnView)([0, 0], ARROWS[key].map((way) => way * KEY_PIXELS) as Pixel);
  else if (key === '+' || key === '=') zoomView(1 / KEY_ZOOM);
  else if (key === '-') zoomView(KEY_ZOOM);
  else if (key.toLowerCase() === 'f') fitView();
  else if (key === 'Enter') pointing.click(middle, { adds: shiftKey });
  else return;
  if (key !== 'Enter') pointing.hover(middle);
  event.preventDefault();
}

/** Orbit, pan, zoom and picking, by mouse, touch and keyboard. */
export function navigateOn(canvas: HTMLCanvasElement, pointing: Pointing): void {
  const pointers = new Map<number, Pixel>();
  let mayClick = false;

  function pixelOf({ clientX, clientY }: MouseEvent): Pixel {
    const { left, top } = canvas.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  function onWheel(event: WheelEvent): void {
    event.preventDefault();
    zoomView(wheelZoom(event), pixelOf(event));
  }

  canvas.addEventListener('pointerdown', (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pixelOf(event));
    mayClick = pointers.size === 1 && event.button === 0;
  });
  canvas.addEventListener('pointermove', (event) => {
    const [from, to] = [pointers.get(event.pointerId), pixelOf(event)];
    if (!from) return pointing.hover(to);
    if (mayClick && gap(from, to) < CLICK_SLACK) return;
    mayClick = false;
    pointers.set(event.pointerId, to);
    const other = [...pointers.values()].find((pixel) => pixel !== to);
    if (other) pinch(from, to, other);
    else if (event.buttons !== 1 || event.shiftKey) panView(from, to);
    else turnView(from, to);
  });
  canvas.addEventListener('pointerup', (event) => {
    if (pointers.delete(event.pointerId) && mayClick)
      pointing.click(pixelOf(event), { adds: event.ctrlKey || event.metaKey });
  });
  canvas.addEventListener('pointercancel', ({ pointerId }) => pointers.delete(pointerId));
  canvas.addEventListener('pointerleave', () => pointing.hover());
  canvas.addEventListener('dblclick', (event) => pointing.doubleClick(pixelOf(event)));
  canvas.addEventListener('contextmenu', (event) => event.preventDefault());
  canvas.addEventListener('wheel', onWheel, { passive: false });
  canvas.addEventListener('keydown', (event) => onKey(event, pointing));
}
