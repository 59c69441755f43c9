/** The device's methods that make an object which outlives a frame. */
const MAKERS = [
  'createBindGroup',
  'createBindGroupLayout',
  'createBuffer',
  'createComputePipeline',
  'createComputePipelineAsync',
  'createPipelineLayout',
  'createQuerySet',
  'createRenderBundleEncoder',
  'createRenderPipeline',
  'createRenderPipelineAsync',
  'createSampler',
  'createShaderModule',
  'createTexture',
] as const;

type Call = (...args: never[]) => unknown;

/** Calls `observe` with the result of each later call of the method. */
function watch<Key extends string, Owner extends Record<Key, Call>>(
  owner: Owner,
  key: Key,
  observe: (result: ReturnType<Owner[Key]>) => void,
): void {
  const original = owner[key];
  const watched: Call = (...args) => {
    const result = original.apply(owner, args) as ReturnType<Owner[Key]>;
    observe(result);
    return result;
  };
  owner[key] = watched as Owner[Key];
}

/** Counts what is done with a device from now on, whoever does it. */
export class Meter {
  objects = 0;
  computePasses = 0;
  readonly #buffers = new Set<GPUBuffer>();

  constructor(device: GPUDevice) {
    for (const maker of MAKERS) watch(device, maker, () => this.objects++);
    watch(device, 'createBuffer', (buffer) => {
      this.#buffers.add(buffer);
      watch(buffer, 'destroy', () => this.#buffers.delete(buffer));
    });
    watch(device, 'createCommandEncoder', (encoder) => watch(encoder, 'beginComputePass', () => this.computePasses++));
  }

  /** The size of the buffers that are alive. Textures are left out: every method has the same render target. */
  get bytes(): number {
    return [...this.#buffers].reduce((sum, { size }) => sum + size, 0);
  }
}
