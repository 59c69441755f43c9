import { measure } from './measure.js';

measure(navigator.gpu).then(postMessage, (error) => postMessage(String(error)));
