import { seeded } from '../../support/random.ts';

/** Seeded choices. Real numbers have four decimals, so that a case is short to read. */
export function diceFor(seed) {
  const random = seeded(seed);
  const real = (low = -1, high = 1) => Math.round(random(low, high) * 1e4) / 1e4 + 0;
  const whole = (low, high) => Math.floor(random(low, high + 1));
  return {
    real,
    whole,
    reals: (count, low?, high?) => Array.from({ length: count }, () => real(low, high)),
    pick: (...choices) => choices[whole(0, choices.length - 1)],
    /** The calls with this probability, or none. */
    maybe: (probability, ...calls) => (random() < probability ? calls : []),
    /** The calls that `make(i)` gives, between `low` and `high` times over. */
    repeat: (low, high, make) => Array.from({ length: whole(low, high) }, (_, i) => make(i)).flat(),
  };
}

const words = (text) => text.trim().split(/\s+/);

export const MODES = words(
  'POINTS LINES LINE_LOOP LINE_STRIP TRIANGLES TRIANGLE_STRIP TRIANGLE_FAN QUADS QUAD_STRIP POLYGON',
);
export const COMPARISONS = words('NEVER LESS EQUAL LEQUAL GREATER NOTEQUAL GEQUAL ALWAYS');
export const FACTORS = words(`
  ZERO ONE SRC_COLOR ONE_MINUS_SRC_COLOR SRC_ALPHA ONE_MINUS_SRC_ALPHA DST_ALPHA ONE_MINUS_DST_ALPHA DST_COLOR
  ONE_MINUS_DST_COLOR SRC_ALPHA_SATURATE`);
export const SWITCHES = words('CULL_FACE DEPTH_TEST SCISSOR_TEST BLEND DEPTH_CLAMP');
export const GROUPS = words(`
  TRANSFORM_BIT ENABLE_BIT VIEWPORT_BIT CURRENT_BIT POLYGON_BIT LIGHTING_BIT DEPTH_BUFFER_BIT COLOR_BUFFER_BIT
  SCISSOR_BIT ALL_ATTRIB_BITS`);
export const INTEGER_QUERIES = words(`
  MAX_CLIP_PLANES CLIP_ORIGIN CLIP_DEPTH_MODE VIEWPORT MATRIX_MODE FRONT_FACE CULL_FACE_MODE SHADE_MODEL SCISSOR_BOX
  DEPTH_FUNC DEPTH_WRITEMASK BLEND_SRC BLEND_DST DEPTH_RANGE`);
export const REAL_QUERIES = words(
  'MODELVIEW_MATRIX PROJECTION_MATRIX CURRENT_COLOR DEPTH_CLEAR_VALUE COLOR_CLEAR_VALUE',
);
