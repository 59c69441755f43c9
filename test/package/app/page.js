import { measure } from './measure.js';

globalThis.result = measure(navigator.gpu);
