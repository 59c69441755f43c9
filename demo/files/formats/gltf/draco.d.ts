/** The decoder alone. The package's entry would bundle the encoder too. In spite of its name it runs in browsers. */
declare module 'draco3dgltf/draco_decoder_gltf_nodejs.js' {
  export default function createDecoder(options: { locateFile?(): string }): Promise<unknown>;
}
