import type { Matrix4 } from 'three';
import type { Topology } from 'webgpu-clip';
import type { ModelNode, Storey, Texture, Unit, Vec3 } from './model.js';

/** Where a browser finds the WebAssembly of each library. In Node they find it by themselves. */
export type WasmUrls = Partial<Record<'draco' | 'occt' | 'ifc', string>>;

/** What the reader of a format is given. It throws the bare cause; the caller adds the file's name. */
export interface Source {
  bytes: Uint8Array;
  /** The file that `path` refers to, if it was opened along with this one. */
  find(path: string): Uint8Array | undefined;
  /** Takes a sentence for the user. Repeats are dropped. */
  warn(message: string): void;
  /** Counts one more of `things`, a plural that begins a sentence. The user is told how many, and where the first is. */
  leaveOut(things: string, place: () => string): void;
  /** Takes the share of the file that has been read. */
  progress(fraction: number): void;
  wasm: WasmUrls;
}

/** What the reader of a format gives. */
export interface Contents {
  bodies: Body[];
  unit?: Unit;
}

/** A named thing in the file. It becomes a node of the model, unless neither it nor a descendant has geometry. */
export interface Body extends Pick<ModelNode, 'class' | 'immaterial'> {
  /** Empty if the file gives none. */
  name: string;
  /** It must be among the bodies too. */
  parent?: Body;
  placements: Placement[];
  /** With its elevation in file coordinates. */
  storey?: Storey;
}

export interface Placement {
  /** Placements that share this very array share their geometry in the model. */
  shape: Piece[];
  /** To file coordinates. */
  matrix?: Matrix4;
}

/** A body whose pieces are in file coordinates. */
export const bodyOf = (name: string, shape: Piece[]): Body => ({ name, placements: [{ shape }] });

/** Primitives in the file's own precision. Readers have checked that the indices of `positions` are in range. */
export interface Piece {
  topology: Topology;
  positions: Channel;
  /** Of any length. Corners without a usable one get a computed one. */
  normals?: Channel;
  /** Linear rgb. */
  colors?: Channel;
  /** Linear rgb that multiplies `colors`, or stands in for them. */
  tint?: Vec3;
  /** Linear rgb for corners that have neither. If there is none, they get one from a palette. */
  fallback?: Vec3;
  texture?: Texture;
  /** Pairs, with (0, 0) at the top left of the texture. */
  uvs?: Channel;
}

/** Triples, and for each corner of each primitive the index of its triple. NaN or an index past the end is no value. */
export interface Channel {
  values: ArrayLike<number>;
  indices: Uint32Array;
}

export const NONE = 0xffffffff;

export const CORNERS: Record<Topology, number> = { 'triangle-list': 3, 'line-list': 2, 'point-list': 1 };

export const countPrimitives = (shape: Piece[]): number =>
  shape.reduce((sum, { positions, topology }) => sum + positions.indices.length / CORNERS[topology], 0);
