const BROWSERS = 'Use a current Chrome, Edge, Safari or Firefox';

/** A device with room for large models. The error says what the user can do to get one. */
export async function requestDevice(): Promise<GPUDevice> {
  if (!isSecureContext) {
    throw new Error('WebGPU needs a secure page. Open this one over https, or from localhost.');
  }
  if (!navigator.gpu) throw new Error(`This browser has no WebGPU. ${BROWSERS}.`);
  const adapter = await navigator.gpu.requestAdapter({ powerPreference: 'high-performance' });
  if (!adapter) {
    throw new Error(
      `WebGPU found no graphics adapter. ${BROWSERS}, turn on hardware acceleration in its settings, and reload. ` +
        'In Chrome on Linux, also turn on chrome://flags/#enable-unsafe-webgpu and #enable-vulkan.',
    );
  }
  const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
  return adapter.requestDevice({
    label: 'viewer',
    // Reversed depth gains its precision only in a float buffer.
    requiredFeatures: adapter.features.has('depth32float-stencil8') ? ['depth32float-stencil8'] : [],
    requiredLimits: { maxBufferSize, maxStorageBufferBindingSize },
  });
}
