import { signal } from '@preact/signals-core';

export const display = {
  caps: signal(true),
  hatching: signal(true),
  outlines: signal(true),
  edges: signal(true),
  handles: signal(true),
};

export const clipControl = {
  origin: signal<'LOWER_LEFT' | 'UPPER_LEFT'>('LOWER_LEFT'),
  depthMode: signal<'NEGATIVE_ONE_TO_ONE' | 'ZERO_TO_ONE'>('NEGATIVE_ONE_TO_ONE'),
  reversedDepth: signal(false),
};

export type MeasureKind = 'distance' | 'diameter' | 'angle';

/** What a click on the model does: select a part, lay the selected plane on a face, or measure. */
export const tool = signal<'select' | 'face' | MeasureKind>('select');
