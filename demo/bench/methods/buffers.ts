import type { ShadedTriangles } from '../meshes/mesh.js';

/** Position and normal, interleaved: the layout that a cut of these meshes has, too. */
export const VERTEX_LAYOUT: GPUVertexBufferLayout[] = [
  {
    arrayStride: 24,
    attributes: [
      { shaderLocation: 0, offset: 0, format: 'float32x3' },
      { shaderLocation: 1, offset: 12, format: 'float32x3' },
    ],
  },
];

/** Draws with the pipeline that is set, as the instance of the given number. */
export type Draw = (pass: GPURenderPassEncoder, instance?: number) => void;

export function bufferOf(device: GPUDevice, label: string, usage: number, data: Float32Array | Uint32Array): GPUBuffer {
  const buffer = device.createBuffer({ label, size: data.byteLength, usage: usage | GPUBufferUsage.COPY_DST });
  device.queue.writeBuffer(buffer, 0, data.buffer, data.byteOffset, data.byteLength);
  return buffer;
}

/** Uploads a mesh, and returns what binds it. */
export function bind(
  device: GPUDevice,
  { positions, normals, indices }: ShadedTriangles,
): (pass: GPURenderPassEncoder) => void {
  const vertices = new Float32Array(2 * positions.length);
  for (let i = 0; i < positions.length; i++) {
    const at = 2 * i - (i % 3);
    vertices[at] = positions[i];
    vertices[at + 3] = normals[i];
  }
  const vertexBuffer = bufferOf(device, 'vertices', GPUBufferUsage.VERTEX, vertices);
  const indexBuffer = bufferOf(device, 'indices', GPUBufferUsage.INDEX, indices);
  return (pass) => {
    pass.setVertexBuffer(0, vertexBuffer);
    pass.setIndexBuffer(indexBuffer, 'uint32');
  };
}

export function upload(device: GPUDevice, mesh: ShadedTriangles): Draw {
  const bindMesh = bind(device, mesh);
  return (pass, instance = 0) => {
    bindMesh(pass);
    pass.drawIndexed(mesh.indices.length, 1, 0, 0, instance);
  };
}
