import { create } from 'webgpu';
import { measure } from './measure.js';

// Dawn crashes if this object is collected while its device lives, and keeps Node running as long as it is not.
globalThis.gpu = create([]);
console.log(JSON.stringify(await measure(globalThis.gpu)));
process.exit();
