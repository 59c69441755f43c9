// Lights the G-buffer, and shows three of the buffers beside it. It knows nothing of clipping.

struct Frame {
  sunProjection: mat4x4f,
  toSun: vec3f,
  pointer: vec2f,
}

@group(0) @binding(0) var<uniform> frame: Frame;
@group(0) @binding(1) var albedos: texture_2d<f32>;
@group(0) @binding(2) var normals: texture_2d<f32>;
@group(0) @binding(3) var positions: texture_2d<f32>;
@group(0) @binding(4) var ids: texture_2d<u32>;
@group(0) @binding(5) var shadowMap: texture_depth_2d;

const BACKGROUND = vec3f(0.05, 0.06, 0.08);
const INSETS = 3;

fn depthFromSun(uv: vec2f) -> f32 {
  return textureLoad(shadowMap, vec2u(saturate(uv) * vec2f(textureDimensions(shadowMap) - 1)), 0);
}

fn lit(pixel: vec2u) -> vec3f {
  let id = textureLoad(ids, pixel, 0).x;
  if (id == 0) {
    return BACKGROUND;
  }
  let normal = textureLoad(normals, pixel, 0).xyz;
  let fromSun = frame.sunProjection * vec4f(textureLoad(positions, pixel, 0).xyz + 0.02 * normal, 1);
  let isLit = fromSun.z <= depthFromSun(fromSun.xy * vec2f(0.5, -0.5) + 0.5);
  let light = 0.32 + 0.1 * normal.y + 0.8 * f32(isLit) * saturate(dot(normal, frame.toSun));
  let isPointedAt = all(frame.pointer < vec2f(textureDimensions(ids))) && id == textureLoad(ids, vec2u(frame.pointer), 0).x;
  return mix(textureLoad(albedos, pixel, 0).rgb * light, vec3f(1, 0.95, 0.4), 0.5 * f32(isPointedAt));
}

fn inset(row: u32, uv: vec2f) -> vec3f {
  let pixel = vec2u(uv * vec2f(textureDimensions(ids)));
  let id = textureLoad(ids, pixel, 0).x;
  switch (row) {
    case 0: {
      return select(BACKGROUND, textureLoad(normals, pixel, 0).xyz * 0.5 + 0.5, id != 0);
    }
    case 1: {
      return vec3f(1 - depthFromSun(uv));
    }
    default: {
      return select(BACKGROUND, 0.55 + 0.4 * cos(f32(id) * 2.4 + vec3f(0, 2, 4)), id != 0);
    }
  }
}

@vertex
fn fillScreen(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
  return vec4f(vec2f(vec2(corner == 1, corner == 2)) * 4 - 1, 0, 1);
}

@fragment
fn show(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let uv = pixel.xy / vec2f(textureDimensions(ids));
  if (uv.x < 1) {
    return vec4f(lit(vec2u(pixel.xy)), 1);
  }
  return vec4f(inset(u32(uv.y * INSETS), fract(uv * INSETS)), 1);
}
