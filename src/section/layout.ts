// The host's view of wgsl/section.wgsl and wgsl/caps.wgsl, in 32-bit words. test/clip/layout.test.ts checks it.

export const FLIPPED = 1;
export const SHEET = 2;
export const FACE_CORNERS = 67;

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
