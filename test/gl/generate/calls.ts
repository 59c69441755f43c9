// Sequences of state calls and queries, right and wrong, that draw nothing.
import { COMPARISONS, FACTORS, GROUPS, INTEGER_QUERIES, MODES, REAL_QUERIES, SWITCHES } from './dice.ts';

function anyCall({ real, reals, whole, pick }, mask) {
  const orWrong = (...names) => (whole(0, 7) ? pick(...names) : pick(0x7777, 'CW', 'CLIP_PLANE0+8', 'CLIP_PLANE0+-1'));
  const plane = () => orWrong(`CLIP_PLANE0+${whole(0, 7)}`);
  const capability = () => pick(plane(), orWrong(...SWITCHES));
  const box = () => [whole(-20, 70), whole(-20, 70), whole(-8, 90), pick(whole(-8, 90), whole(0, 90), 40000)];
  const volume = () => [pick(-1, -2, 1), 1, pick(-1, -0.5, 1), 1, pick(1, 0.5, 0, -1), pick(5, 3, 1, -2)];
  const nearIdentity = () => reals(16, -0.2, 0.2).map((value, i) => (i % 5 ? value : 1));
  const [name, makeArguments = () => []] = pick(
    ['clipPlane', () => [plane(), reals(4, -2, 2)]],
    ['clipPlane', () => [plane(), reals(4, -2, 2)]],
    ['getClipPlane', () => [plane()]],
    ['clipControl', () => [orWrong('LOWER_LEFT', 'UPPER_LEFT'), orWrong('NEGATIVE_ONE_TO_ONE', 'ZERO_TO_ONE')]],
    ['depthRange', () => reals(2, -0.5, 1.5)],
    [pick('enable', 'enable', 'disable'), () => [capability()]],
    ['isEnabled', () => [capability()]],
    ['getError'],
    ['getError'],
    ['getIntegerv', () => [pick(pick(...INTEGER_QUERIES), capability())]],
    ['getDoublev', () => [pick(...REAL_QUERIES, ...INTEGER_QUERIES, 0x7777)]],
    ['pushAttrib', () => [mask]],
    ['popAttrib'],
    ['matrixMode', () => [orWrong('MODELVIEW', 'PROJECTION')]],
    [pick('loadIdentity', 'pushMatrix', 'popMatrix', 'flush', 'end')],
    [pick('loadMatrix', 'multMatrix'), () => [nearIdentity()]],
    ['translate', () => reals(3)],
    ['rotate', () => [real(-360, 360), ...pick(reals(3), reals(3), [0, 0, -2], [0, 0, 0])]],
    ['scale', () => [real(0.5, 2), real(-2, -0.5), real(0.5, 2)]],
    [pick('frustum', 'ortho'), volume],
    [pick('viewport', 'scissor'), box],
    [pick('color', 'clearColor'), () => reals(4, -0.3, 1.3)],
    ['clearDepth', () => [real(-0.3, 1.3)]],
    ['depthFunc', () => [orWrong(...COMPARISONS)]],
    ['depthMask', () => [whole(0, 1)]],
    ['blendFunc', () => [orWrong(...FACTORS), orWrong(...FACTORS)]],
    ['cullFace', () => [orWrong('FRONT', 'BACK', 'FRONT_AND_BACK')]],
    ['frontFace', () => [orWrong('CW', 'CCW')]],
    ['shadeModel', () => [orWrong('FLAT', 'SMOOTH')]],
  );
  return [name, ...makeArguments()];
}

export function calls(dice) {
  const { repeat, whole, pick } = dice;
  // One mask throughout: after an inner pop with another mask, Mesa 22 forgets what the outer one must restore.
  const mask = `${pick(...GROUPS)}|${pick(...GROUPS)}`;
  const step = () =>
    whole(0, 9) ? [anyCall(dice, mask)] : [['begin', pick(...MODES, 'CW')], anyCall(dice, mask), ['end'], ['getError']];
  return {
    calls: [
      ...repeat(20, 80, step),
      ['getError'],
      ...repeat(8, 8, (i) => ['getClipPlane', 'isEnabled'].map((query) => [query, `CLIP_PLANE0+${i}`])),
      ...[...INTEGER_QUERIES, ...SWITCHES].map((name) => ['getIntegerv', name]),
      ...REAL_QUERIES.map((name) => ['getDoublev', name]),
    ],
  };
}
