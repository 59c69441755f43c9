// Draws caps and outlines into the caller's render pass. src/draw-caps/pipelines.ts has the stencil's part.

import package::lib::cap_vertex::{bodyOfCap, planeOfCap};

// The bodies' colours lie in rows this long.
const COLOR_COLUMNS = 2048u;

@group(0) @binding(0) var<uniform> style: Style;
@group(0) @binding(1) var colors: texture_2d<f32>;

struct Style {
  // From the mesh's space to clip space.
  matrix: mat4x4f,
  // What a step of one pixel's size along the line of sight adds to a clip position whose w is 1.
  sight: vec4f,
  outlineColor: vec3f,
  outlineWidth: f32,
  size: vec2f,
  hatch: f32,
  // -1 if a smaller depth is nearer, else 1.
  nearer: f32,
  // How bright each plane's caps are.
  light: array<vec4f, 16>,
}

struct Cover {
  @builtin(position) @invariant position: vec4f,
  // The alpha is 1 or -1: the way that hatch lines lean.
  @location(0) @interpolate(flat, either) color: vec4f,
}

@vertex
fn mark(@location(0) position: vec3f) -> @builtin(position) @invariant vec4f {
  return style.matrix * vec4f(position, 1);
}

@fragment
fn blank() -> @location(0) vec4f {
  return vec4f();
}

@vertex
fn cover(@location(0) position: vec3f, @location(1) cap: u32) -> Cover {
  let body = bodyOfCap(cap);
  let plane = planeOfCap(cap);
  let texel = vec2u(body % COLOR_COLUMNS, body / COLOR_COLUMNS);
  let color = textureLoad(colors, texel, 0).rgb * style.light[plane / 4][plane % 4];
  return Cover(style.matrix * vec4f(position, 1), vec4f(color, select(1f, -1f, body % 2 == 1)));
}

@fragment
fn fill(cover: Cover) -> @location(0) vec4f {
  let across = dot(cover.position.xy, vec2f(cover.color.a, 1)) * 0.7071 / max(style.hatch, 1);
  let fromLine = abs(fract(across) - 0.5) * style.hatch;
  let ink = select(0, saturate(1.1 - fromLine), style.hatch > 0);
  return vec4f(cover.color.rgb * (1 - 0.45 * ink), 1);
}

// The end itself, or where the line comes in front of the near plane.
fn visibleEnd(end: vec4f, other: vec4f) -> vec4f {
  let near = select(vec2f(end.w - end.z, other.w - other.z), vec2f(end.z, other.z), style.nearer < 0);
  return select(end, mix(end, other, near.x / (near.x - near.y)), near.x < 0 && near.y > 0);
}

@vertex
fn line(
  @builtin(vertex_index) index: u32,
  @location(0) previous: vec3f,
  @location(1) own: vec3f,
  @location(2) next: vec3f,
) -> @builtin(position) vec4f {
  let corner = index % 6;
  let here = style.matrix * vec4f(own, 1);
  let there = style.matrix * vec4f(select(previous, next, index % 2 == 0), 1);
  let end = visibleEnd(here, there);
  let other = visibleEnd(there, here);

  let away = (end.xy * other.w - other.xy * end.w) * style.size;
  let scale = max(abs(away.x), abs(away.y));
  let along = normalize(select(away / scale, vec2f(1, 0), scale < 1e-30));
  // The corners are a+, b+, a-, then b-, a-, b+; `along` points the other way at b.
  let side = select(-1f, 1f, corner == 0 || corner == 3);
  let offset = (along + side * vec2f(-along.y, along.x)) * style.outlineWidth / style.size;
  // Lifted towards the eye by twice its width, or a tilted cap would hide half of it.
  let lift = 2 * style.outlineWidth * abs(style.sight.z * end.w - style.sight.w * end.z);
  let depth = end.z + style.nearer * lift;
  return vec4f(end.xy + offset * end.w, select(depth, clamp(depth, 0, end.w), end.z >= 0 && end.z <= end.w), end.w);
}

@fragment
fn ink() -> @location(0) vec4f {
  return vec4f(style.outlineColor, 1);
}
