// Kinds of scene, each aimed at a way in which clipping and rasterization go wrong.
import { COMPARISONS, FACTORS, GROUPS, MODES } from './dice.ts';

const CLEAR = [
  ['clearColor', 0, 0, 0, 1],
  ['clear', 'COLOR_BUFFER_BIT|DEPTH_BUFFER_BIT'],
];
/** Shows a pixel that is drawn twice. */
const ADD = [
  ['enable', 'BLEND'],
  ['blendFunc', 'ONE', 'ONE'],
  ['color', 0.4, 0.4, 0.4],
];
const SQUARE = [-1, 1, 1, -1].map((x, i) => [x, i < 2 ? -1 : 1]);

const control = ({ pick }) => [
  'clipControl',
  pick('LOWER_LEFT', 'UPPER_LEFT'),
  pick('NEGATIVE_ONE_TO_ONE', 'ZERO_TO_ONE'),
];
const project = (call) => [['matrixMode', 'PROJECTION'], call, ['matrixMode', 'MODELVIEW']];
const perspective = ({ real }) => [
  ...project(['frustum', -0.6, 0.6, -0.45, 0.45, real(0.5, 1.5), real(3, 8)]),
  ['translate', 0, 0, real(-3, -1)],
];
const turn = ({ real, reals }) => ['rotate', real(-180, 180), ...reals(3)];
const setPlane = (i, equation) => [
  ['clipPlane', `CLIP_PLANE0+${i}`, equation],
  ['enable', `CLIP_PLANE0+${i}`],
];
const planes = ({ repeat, whole, reals, real }, most) =>
  repeat(0, most, () => setPlane(whole(0, 7), [...reals(3), real(-0.1, 1)]));
const shape = (mode, positions) => [['begin', mode], ...positions.map((position) => ['vertex', ...position]), ['end']];
/** OpenGL leaves open how a quad is split, and Mesa has two ways. A quad behind the eye makes it take the same one. */
const UNSEEN_QUAD = Array(4).fill([0, 0, 0, -1]);
const shaded = ({ reals }, mode, positions) =>
  shape(mode, mode === 'QUADS' ? [...UNSEEN_QUAD, ...positions] : positions).flatMap((call) =>
    call[0] === 'vertex' ? [['color', ...reals(4, -0.1, 1.1)], call] : [call],
  );
const several = ({ repeat }, low, high, make) => repeat(low, high, (i) => [make(i)]);
const box = ({ whole }) => [whole(-10, 20), whole(-10, 16), whole(20, 80), whole(16, 60)];

/** Any mode under any state, which changes between draws. */
export function scene(dice) {
  const { maybe, pick, real, reals, repeat } = dice;
  const draw = () => [
    ...maybe(0.2, control(dice)),
    ...planes(dice, 2),
    ...maybe(0.3, ['shadeModel', pick('FLAT', 'SMOOTH')]),
    ...maybe(0.2, ['enable', 'CULL_FACE'], ['cullFace', pick('FRONT', 'BACK')], ['frontFace', pick('CW', 'CCW')]),
    ['pushMatrix'],
    turn(dice),
    ['scale', real(0.5, 1.5), pick(1, -1), real(0.5, 1.5)],
    ...shaded(
      dice,
      pick(...MODES),
      several(dice, 1, 7, () => reals(3, -1.4, 1.4)),
    ),
    ['popMatrix'],
  ];
  return {
    calls: [
      ...CLEAR,
      control(dice),
      ...maybe(0.6, ...perspective(dice)),
      ...maybe(0.4, ['depthRange', ...reals(2, 0, 1)]),
      ...maybe(0.6, ['enable', 'DEPTH_TEST'], ['depthFunc', pick('LESS', 'LEQUAL', 'ALWAYS')]),
      ...maybe(0.2, ['viewport', ...box(dice)]),
      ...maybe(0.2, ['enable', 'SCISSOR_TEST'], ['scissor', ...box(dice)]),
      ...maybe(0.2, ['enable', 'BLEND'], ['blendFunc', 'SRC_ALPHA', 'ONE_MINUS_SRC_ALPHA']),
      ...repeat(1, 4, draw),
    ],
  };
}

/** Vertices as far out as 100,000. */
export function far(dice) {
  const { maybe, pick, reals } = dice;
  const position = () => {
    const reach = pick(1, 1, 100, 20_000, 100_000);
    return [...reals(2, -reach, reach), pick(0, ...reals(1), ...reals(1, -reach, reach))];
  };
  const primitive = shaded(dice, pick('TRIANGLES', 'TRIANGLES', 'LINE_LOOP'), several(dice, 3, 3, position));
  return { calls: [...CLEAR, control(dice), ...maybe(0.4, ...perspective(dice)), ...planes(dice, 1), ...primitive] };
}

/** Vertices with any w, zero and negative too. */
export function homogeneous(dice) {
  const { maybe, pick, real, reals } = dice;
  const position = () => [...reals(3), pick(1, 0, real(-1, 0), real(0, 2), real(0, 2))];
  return {
    calls: [
      ...CLEAR,
      control(dice),
      ...maybe(0.3, ...perspective(dice)),
      ...maybe(0.3, ['enable', 'DEPTH_CLAMP']),
      ...maybe(0.5, ['enable', 'DEPTH_TEST']),
      ...planes(dice, 2),
      ...shaded(dice, pick(...MODES), several(dice, 3, 6, position)),
    ],
  };
}

/** A surface that fills the view, drawn under each combination of some planes and their negations. */
export function complement(dice) {
  const { pick, real, reals, whole } = dice;
  const equations = several(dice, 1, 2, () => [...reals(3), real(-0.3, 0.3)]);
  const size = pick(1, real(1.1, 3), real(3, 1000));
  const surface = shape(
    pick('QUADS', 'POLYGON', 'TRIANGLE_FAN'),
    SQUARE.map(([x, y]) => [x * size, y * size, real(0.1, 0.9)]),
  );
  const first = whole(0, 6);
  const side = (signs) => [
    ...equations.flatMap((equation, i) =>
      setPlane(first + i, (signs >> i) & 1 ? equation.map((x) => 0 - x) : equation),
    ),
    ...surface,
  ];
  const sides = 2 ** equations.length;
  return { exact: true, calls: [...CLEAR, control(dice), ...ADD, ...dice.repeat(sides, sides, side)] };
}

/** A huge surface that must cover each pixel once. */
export function watertight(dice) {
  const { maybe, pick, real } = dice;
  const size = pick(100, 10_000, 30_000, 100_000);
  const corners = SQUARE.map((corner) => corner.map((value) => value * size * real(0.7, 1)));
  const surface = pick(shape('QUADS', corners), shape('TRIANGLE_FAN', [dice.reals(2), ...corners, corners[0]]));
  const spin = maybe(0.5, ['rotate', real(-180, 180), 0, 0, 1]);
  const camera = maybe(0.3, ...project(['frustum', -1, 1, -1, 1, 1, 10]), ['translate', ...dice.reals(2), -5]);
  const calls = [...CLEAR, control(dice), ...ADD, ...camera, ...spin, ...surface];
  return { size: pick([64, 48], [300, 200]), exact: true, calls };
}

/** Depth clamp under any range, with geometry beyond both planes and behind the eye. */
export function clamp(dice) {
  const { maybe, pick, real, reals, repeat } = dice;
  const position = () => [...reals(2, -1.3, 1.3), real(-4, 4)];
  return {
    calls: [
      ...CLEAR,
      control(dice),
      ['depthRange', ...pick([1, 0], [0, 1], reals(2, 0, 1), reals(2, 0, 1), [0.5, 0.5])],
      ['enable', 'DEPTH_CLAMP'],
      ['enable', 'DEPTH_TEST'],
      ['depthFunc', pick('ALWAYS', 'LESS', 'LEQUAL')],
      ...maybe(0.5, ...perspective(dice)),
      ...planes(dice, 1),
      ...repeat(1, 2, () => shaded(dice, pick(...MODES), several(dice, 3, 5, position))),
    ],
  };
}

/** Rectangles and points on the pixel grid, with every kind of state between them. No pixel may differ. */
export function grid(dice) {
  const { pick, real, reals, repeat, whole } = dice;
  const mask = pick(...GROUPS);
  // Quarters are exact in any depth format, so that equal depths are equal on both sides.
  const quarter = (low) => whole(low, 4) / 4;
  const rectangle = () => {
    const [xs, ys, z] = [[whole(-8, 72), whole(-8, 72)], [whole(-8, 56), whole(-8, 56)], quarter(-5)];
    return shape(
      'QUADS',
      SQUARE.map(([x, y]) => [xs[(x + 1) / 2], ys[(y + 1) / 2], z]),
    );
  };
  const change = () =>
    pick(
      [control(dice)],
      [['depthRange', quarter(0), quarter(0)]],
      [[pick('enable', 'enable', 'disable'), pick('DEPTH_TEST', 'SCISSOR_TEST', 'CULL_FACE', 'BLEND', 'DEPTH_CLAMP')]],
      [
        ['enable', 'DEPTH_TEST'],
        ['depthFunc', pick(...COMPARISONS)],
        ['depthMask', pick(1, 1, 0)],
      ],
      [
        ['enable', 'BLEND'],
        ['blendFunc', pick(...FACTORS), pick(...FACTORS)],
      ],
      [
        ['enable', 'SCISSOR_TEST'],
        ['scissor', ...box(dice)],
      ],
      [
        ['cullFace', pick('FRONT', 'BACK', 'FRONT_AND_BACK')],
        ['frontFace', pick('CW', 'CCW')],
      ],
      [['viewport', whole(-20, 20), whole(-20, 20), pick(64, 64, 0), 48]],
      [['translate', whole(-4, 4), whole(-4, 4), 0]],
      setPlane(whole(0, 7), pick([1, 0, 0, -whole(0, 30)], [0, -1, 0, whole(20, 48)], [0, 0, pick(1, -1), 0.5])),
      [
        ['clearColor', ...reals(4, 0, 1)],
        ['clearDepth', quarter(0)],
        ['clear', pick('COLOR_BUFFER_BIT', 'DEPTH_BUFFER_BIT')],
      ],
      [pick(['pushAttrib', mask], ['popAttrib'])],
    );
  const draw = () => [
    ...repeat(0, 3, change),
    ['color', ...reals(3, 0, 1), real(0, 1)],
    ...pick(
      rectangle(),
      rectangle(),
      shape(
        'POINTS',
        several(dice, 1, 4, () => [whole(-4, 132) / 2, whole(-4, 100) / 2, quarter(-5)]),
      ),
    ),
  ];
  return {
    exact: true,
    calls: [...CLEAR, ...project(['ortho', 0, 64, 0, 48, -1, 1]), ...repeat(2, 6, draw), ['getError']],
  };
}

/** Round numbers, as people write them: vertices on planes, on the view volume's sides, and at the eye. */
export function round(dice) {
  const { maybe, pick, repeat, whole } = dice;
  const half = () => whole(-3, 3) / 2;
  const position = () => [half(), half(), pick(0, 0, 1, -1, half()), pick(1, 1, 1, 1, 0, 2, -1)];
  return {
    calls: [
      ...CLEAR,
      control(dice),
      ...maybe(0.3, ...project(['frustum', -1, 1, -1, 1, 0.5, 4]), ['translate', 0, 0, pick(0, -1, -2)]),
      ...maybe(0.3, ['enable', 'DEPTH_CLAMP']),
      ...maybe(0.5, ['enable', 'DEPTH_TEST'], ['depthFunc', 'ALWAYS']),
      ...repeat(0, 2, (i) => setPlane(i, [whole(-1, 1), whole(-1, 1), whole(-1, 1), pick(0, 0.5, 1)])),
      ...shaded(dice, pick(...MODES), several(dice, 2, 4, position)),
    ],
  };
}
