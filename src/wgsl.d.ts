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

declare module '*.wgsl?kernel&if=sections' {
  export { default } from '*.wgsl?kernel';
}

declare module '*.wgsl?kernel&if=lines' {
  export { default } from '*.wgsl?kernel';
}

declare module '*.wgsl?kernel&if=points' {
  export { default } from '*.wgsl?kernel';
}

declare module '*.wgsl?kernel&if=multisampled' {
  export { default } from '*.wgsl?kernel';
}
