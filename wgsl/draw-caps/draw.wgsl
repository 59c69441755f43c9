// Draws caps and outlines into the caller's render pass. src/draw-caps/pipelines.ts has the stencil's part.

import package::lib::cap_vertex::{ownerOfTag, planeOfTag};
import package::lib::sizes::MAX_USER_PLANES;

// The texels of `owners` lie in rows this long.
const OWNER_COLUMNS = 2048u;

// The host moves this group behind those of the caller.
@group(0) @binding(0) var<uniform> style: Style;
// For each instance, or each part of a plain mesh: its colour, and then its part.
@group(0) @binding(1) var owners: texture_2d<f32>;

struct PlaneStyle {
  normal: vec3f,
  // Its index in the encode's `planes`.
  id: u32,
}

struct Style {
  // From the space of the mesh or the assembly to clip space.
  matrix: mat4x4f,
  // To the planes' space, from positions less `origin`.
  model: mat4x4f,
  origin: vec3f,
  hatch: f32,
  // What a step of one pixel's size along the line of sight adds to a clip position whose w is 1.
  sight: vec4f,
  // The line of sight, in the planes' space.
  forward: vec3f,
  shading: f32,
  outlineColor: vec3f,
  outlineWidth: f32,
  size: vec2f,
  // -1 if a smaller depth is nearer, else 1.
  nearer: f32,
  // By their `number`.
  planes: array<PlaneStyle, MAX_USER_PLANES>,
}

// The caller's fragment code takes this too, so its locations are public. docs/caps.md says what they mean.
struct CapFragment {
  @builtin(position) @invariant pixel: vec4f,
  @location(0) position: vec3f,
  @location(1) @interpolate(flat, either) normal: vec3f,
  @location(2) @interpolate(flat, either) plane: u32,
  @location(3) @interpolate(flat, either) part: u32,
  @location(4) @interpolate(flat, either) instance: u32,
  @location(5) @interpolate(flat, either) color: vec3f,
}

@vertex
fn mark(@location(0) position: vec3f) -> @builtin(position) @invariant vec4f {
  return style.matrix * vec4f(position, 1);
}

@fragment
fn blank() {}

@vertex
fn cover(@location(0) position: vec3f, @location(1) tag: u32) -> CapFragment {
  let instance = ownerOfTag(tag);
  let owner = textureLoad(owners, vec2u(instance % OWNER_COLUMNS, instance / OWNER_COLUMNS), 0);
  let plane = style.planes[planeOfTag(tag)];
  let light = 1 - style.shading * (1 - abs(dot(plane.normal, style.forward)));
  let pixel = style.matrix * vec4f(position, 1);
  let placed = style.model * vec4f(position - style.origin, 1);
  return CapFragment(pixel, placed.xyz / placed.w, plane.normal, plane.id, u32(owner.a), instance, owner.rgb * light);
}

@fragment
fn fill(cap: CapFragment) -> @location(0) vec4f {
  let lean = select(1f, -1f, cap.instance % 2 == 1);
  let across = dot(cap.pixel.xy, vec2f(lean, 1)) * 0.7071 / max(style.hatch, 1);
  let fromLine = abs(fract(across) - 0.5) * style.hatch;
  let ink = select(0, saturate(1.1 - fromLine), style.hatch > 0);
  return vec4f(cap.color * (1 - 0.45 * ink), 1);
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
