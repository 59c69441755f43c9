// A small deferred renderer. pass.ts has all that concerns caps.
import { mat4, vec3 } from 'gl-matrix';
import { createClipper } from 'webgpu-clip';
import { explained } from '../start.js';
import code from './lighting.wgsl?raw';
import { createPass } from './pass.js';
import { createScene } from './scene.js';

const canvas = document.querySelector('canvas')!;
const slider = document.querySelector('input')!;
const device = await explained(async () => {
  const adapter = await navigator.gpu?.requestAdapter();
  if (!adapter) throw new Error('This browser offers no WebGPU');
  return adapter.requestDevice();
});
const context = canvas.getContext('webgpu')!;
const format = navigator.gpu.getPreferredCanvasFormat();
context.configure({ device, format });

function seenFrom(eye: vec3, projection: mat4): number[] {
  return [...mat4.multiply(projection, projection, mat4.lookAt(mat4.create(), eye, [0, -0.4, 0], [0, 1, 0]))];
}

const sun: vec3 = [-2.5, 3.5, 4];
const sunProjection = seenFrom(sun, mat4.orthoZO(mat4.create(), -4.5, 4.5, -3.4, 3.4, 1, 11));
const [width, height] = [canvas.width * 0.75, canvas.height];
const viewProjection = seenFrom([3.2, 2.2, 7], mat4.perspectiveZO(mat4.create(), 0.62, width / height, 1, 20));

const clipper = await createClipper(device);
const cut = clipper.createCut(createScene(clipper), { sections: true });
const shadow = await createPass(cut, { viewProjection: sunProjection, width: 1024, height: 1024, formats: [] });
const formats: GPUTextureFormat[] = ['rgba8unorm', 'rgba16float', 'rgba16float', 'r32uint'];
const geometry = await createPass(cut, { viewProjection, width, height, formats });

const module = device.createShaderModule({ code });
const lighting = device.createRenderPipeline({
  layout: 'auto',
  vertex: { module },
  fragment: { module, targets: [{ format }] },
});
const buffer = device.createBuffer({ size: 96, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
const inputs = device.createBindGroup({
  layout: lighting.getBindGroupLayout(0),
  entries: [{ buffer }, ...geometry.targets, shadow.depth].map((resource, binding) => ({ binding, resource })),
});

let pointer = [0, 0];
let request = 0;

function draw(): void {
  request = 0;
  device.queue.writeBuffer(buffer, 0, new Float32Array([...sunProjection, ...vec3.normalize([], sun), 0, ...pointer]));
  const encoder = device.createCommandEncoder();
  cut.encode(encoder, { planes: [[0, 0, -1, slider.valueAsNumber]] });
  shadow.record(encoder);
  geometry.record(encoder);

  const view = context.getCurrentTexture().createView();
  const pass = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: 'clear', storeOp: 'store' }] });
  pass.setPipeline(lighting);
  pass.setBindGroup(0, inputs);
  pass.draw(3);
  pass.end();
  device.queue.submit([encoder.finish()]);
}

function redraw(): void {
  request ||= requestAnimationFrame(draw);
}

slider.addEventListener('input', redraw);
canvas.addEventListener('pointermove', ({ offsetX, offsetY }) => {
  pointer = [offsetX, offsetY].map((offset) => (offset * canvas.width) / canvas.clientWidth);
  redraw();
});
redraw();
