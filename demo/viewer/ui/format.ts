const LOCALE = 'en-US';

const whole = new Intl.NumberFormat(LOCALE);
const decimal = new Intl.NumberFormat(LOCALE, { maximumSignificantDigits: 6, signDisplay: 'negative' });

export const formatCount = (count: number): string => whole.format(count);

/** Six significant digits, which is what floats hold, but every digit before the point. */
export function formatNumber(value: number): string {
  const magnitude = Math.abs(value);
  if (magnitude >= 1e12 || (magnitude > 0 && magnitude < 1e-6)) return value.toExponential(5);
  return magnitude >= 1e5 ? whole.format(Math.round(value)) : decimal.format(value);
}

/** A length, area or volume, with its unit if one is known. */
export function formatMeasure(value: number, unit: string | undefined, dimension: 1 | 2 | 3): string {
  return unit ? `${formatNumber(value)} ${unit}${['', '²', '³'][dimension - 1]}` : formatNumber(value);
}

/** Rounds a coordinate by the size of the model, not its own: a survey keeps its millimetres. */
export function roundCoordinate(value: number, modelRadius: number): number {
  const decimals = Math.min(20, Math.max(3, 5 - Math.floor(Math.log10(modelRadius))));
  return Number(value.toFixed(decimals)) + 0;
}

export const plural = (count: number, noun: string): string => `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
