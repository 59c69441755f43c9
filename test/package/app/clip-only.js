import { createClipper } from 'webgpu-clip';

globalThis.createClipper = createClipper;
