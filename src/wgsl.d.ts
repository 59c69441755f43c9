// How shaders are imported. scripts/wgsl-plugin.ts does it, and wgsl-layouts.d.ts has the types of `?layout`.

declare module '*.wgsl' {
  const code: string;
  export default code;
}

declare module '*.wgsl?if=flat' {
  const code: string;
  export default code;
}

declare module '*.wgsl?kernel' {
  const source: import('./gpu/kernel.js').KernelSource;
  export default source;
}
