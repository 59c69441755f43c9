import { computed, signal } from '@preact/signals-core';
import { METRES_PER, type Unit } from '../../files/model.js';
import { subtract } from '../math/vec3.js';
import { formatMeasure } from '../ui/format.js';
import { assembledBounds, model } from './state.js';

export const UNITS = Object.keys(METRES_PER) as Unit[];

/** In metres. What is larger or smaller was more likely written in another unit than its file states. */
const PLAUSIBLE = { least: 0.001, most: 200 };

/** What a length of 1 in the model is. It starts as the file says, and the user may correct it. */
export const modelUnit = signal(model.peek().unit);

/** What measures are converted to. Without one, they stay in the model's. */
export const chosenUnit = signal<Unit | undefined>();

export const shownUnit = computed(() => modelUnit.value && (chosenUnit.value ?? modelUnit.value));

type Dimension = 1 | 2 | 3;

/** A length, area or volume of the model, in the unit that is shown. */
export function converted(value: number, dimension: Dimension): number {
  const [from, to] = [modelUnit.value, shownUnit.value];
  return from && to ? value * (METRES_PER[from] / METRES_PER[to]) ** dimension : value;
}

export const withUnit = (value: number, dimension: Dimension): string =>
  formatMeasure(converted(value, dimension), shownUnit.value, dimension);

/** For a size that is implausible in its stated unit, the one that mistakes most often hide: millimetres or metres. */
export function likelyUnit(size: number, stated: Unit): Unit | undefined {
  const isPlausible = (unit: Unit): boolean =>
    size * METRES_PER[unit] >= PLAUSIBLE.least && size * METRES_PER[unit] <= PLAUSIBLE.most;
  return isPlausible(stated) ? undefined : (['mm', 'm'] as const).find(isPlausible);
}

/** The longest side of the model. */
export const modelSize = computed(() => Math.max(...subtract(assembledBounds.value.max, assembledBounds.value.min)));

/** A building's site may well be large, and its format has reliable units. */
export const suggestedUnit = computed(() => {
  const { unit, nodes } = model.value;
  const isInDoubt = unit && unit === modelUnit.value && !nodes.some((node) => node.class);
  return isInDoubt ? likelyUnit(modelSize.value, unit) : undefined;
});
