// What a read with caps loads when it is first asked for.
export { cappedInstancesOf } from './capped-instances.js';
export { cappedOf } from './capped.js';
