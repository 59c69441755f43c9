declare module 'occt-import-js' {
  /** Linear rgb. */
  type Color = [number, number, number];

  /** A solid, a shell, or the loose faces of a node, in the coordinates of the whole. */
  export interface OcctMesh {
    name: string;
    color?: Color;
    /** The first and last triangle of each face. */
    brep_faces: { first: number; last: number; color: Color | null }[];
    attributes: { position: { array: number[] }; normal?: { array: number[] } };
    index: { array: number[] };
  }

  export interface OcctNode {
    name: string;
    meshes: number[];
    children: OcctNode[];
  }

  export interface OcctResult {
    success: boolean;
    root: OcctNode;
    meshes: OcctMesh[];
  }

  export type Occt = Record<'ReadStepFile' | 'ReadIgesFile', (bytes: Uint8Array, parameters: null) => OcctResult>;

  export default function load(options: { locateFile?(): string; print(): void; printErr(): void }): Promise<Occt>;
}
