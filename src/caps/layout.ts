// The host's view of contour.wgsl, section.wgsl and caps.wgsl, in 32-bit words. test/clip/layout.test.ts checks it.

export const FACE_CORNERS = 67;
export const GROWTH = 1 / 64;

export const Solid = { primitiveCount: 0, roundCount: 1, flags: 2 } as const;
export const Draw = { words: 4 } as const;
export const Face = { fill: 4, border: 8, words: 12 } as const;
export const Draws = { outline: 0, faces: 5, fans: 773 } as const;
export const CapVertex = { position: 0, partAndPlane: 3, words: 4 } as const;

export const Style = {
  matrix: 0,
  sight: 16,
  outlineColor: 20,
  outlineWidth: 23,
  size: 24,
  hatch: 26,
  nearer: 27,
  light: 28,
  words: 92,
} as const;

export const PartBox = { low: 0, round: 3, high: 4, fits: 7, words: 8 } as const;
export const Contour = { count: 0, segments: 4 } as const;

export const Segment = {
  start: 0,
  primitive: 3,
  end: 4,
  part: 7,
  trimmedStart: 8,
  plane: 11,
  trimmedEnd: 12,
  words: 16,
} as const;
