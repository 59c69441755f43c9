import type { Matrix4 } from 'three';
import type { Topology } from 'webgpu-clip';
import type { Vec3 } from './model.js';

/** What the reader of a format is given. It throws the bare cause; the caller adds the file's name. */
export interface Source {
  bytes: Uint8Array;
  /** The file that `path` refers to, if it was opened along with this one. */
  find(path: string): Uint8Array | undefined;
  /** Takes a sentence for the user. Repeats are dropped. */
  warn(message: string): void;
  /** Takes the share of the file that has been read. */
  progress(fraction: number): void;
  /** Where a browser finds Draco's WebAssembly. */
  dracoUrl?: string;
}

/** What the reader of a format gives: a named thing in the file, which becomes a node of the model. */
export interface Body {
  /** Empty if the file gives none. */
  name: string;
  /** It must be among the bodies too. */
  parent?: Body;
  placements: Placement[];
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
  /** Linear rgb. Corners without one get the body's default. */
  colors?: Channel;
  /** Linear rgb that multiplies `colors`, or stands in for them. */
  tint?: Vec3;
}

/** Triples, and for each corner of each primitive the index of its triple. NaN or the index `NONE` means no value. */
export interface Channel {
  values: ArrayLike<number>;
  indices: Uint32Array;
}

export const NONE = 0xffffffff;

export const CORNERS: Record<Topology, number> = { 'triangle-list': 3, 'line-list': 2, 'point-list': 1 };
