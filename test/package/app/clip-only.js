import { createClipper } from 'webgpu-clip';

globalThis.start = (device) => createClipper(device, { sections: false });
