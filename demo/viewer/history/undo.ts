import { measurements } from '../measure/state.js';
import { modelUnit } from '../model/units.js';
import { explosion, partStates } from '../parts/state.js';
import { inverted, planes } from '../planes/state.js';
import { inGesture } from '../ui/gesture.js';
import { History } from './history.js';

/** The camera and the selection are left out: looking around is no change. */
export const edits = new History([planes, inverted, partStates, explosion, measurements, modelUnit], inGesture);
