// Rasterizes a cut that is already in clip coordinates, and clears parts of the framebuffer.

struct Draw {
  // From OpenGL's clip coordinates to WebGPU's.
  matrix: mat4x4f,
  color: vec4f,
  // Least first.
  depthRange: vec2f,
  viewportSize: vec2f,
}

struct Varyings {
  @builtin(position) @invariant position: vec4f,
  // A compatibility device takes only `either`. Other devices then use the first vertex.
  @if(flat) @location(0) @interpolate(flat, either) color: vec4f,
  @else @location(0) color: vec4f,
  @location(1) zw: vec2f,
}

struct Fragment {
  @location(0) color: vec4f,
  @builtin(frag_depth) depth: f32,
}

@group(0) @binding(0) var<uniform> draw: Draw;

// What becomes of a depth outside the range.
const CLIPPED = 0u;
const CLAMPED_BY_DEVICE = 1u;
const CLAMPED_BY_SHADER = 2u;
override outsideDepth: u32 = CLIPPED;
override drawsPoints: bool = false;

// OpenGL lights the pixel that a point lies in, and from a pixel's corner the one towards +x and +y. WebGPU has another
// rule for corners, so the point moves to the centre. Half a step of a 1/256 grid makes up for rounding.
fn pixelCentre(position: vec4f) -> vec2f {
  let towards = vec2f(1, select(1.0, -1.0, draw.matrix[1].y < 0));
  let pixel = floor((position.xy / position.w + 1) / 2 * draw.viewportSize + towards / 512);
  return ((pixel + 0.5) / draw.viewportSize * 2 - 1) * position.w;
}

fn place(clip: vec4f, color: vec4f) -> Varyings {
  var position = draw.matrix * clip;
  let zw = position.zw;
  if (drawsPoints && position.w > 0) {
    position = vec4f(pixelCentre(position), zw);
  }
  if (outsideDepth == CLIPPED) {
    // The compute passes have decided what is in. Rounding must not make the rasterizer drop a face on the far plane.
    position.z = min(max(position.z, 0), position.w);
  } else if (outsideDepth == CLAMPED_BY_SHADER) {
    position.z = position.w / 2;
  }
  return Varyings(position, saturate(color), zw);
}

@vertex
fn coloredVertex(@location(0) clip: vec4f, @location(1) color: vec4f) -> Varyings {
  return place(clip, color);
}

@vertex
fn plainVertex(@location(0) clip: vec4f) -> Varyings {
  return place(clip, draw.color);
}

// One triangle that covers the viewport.
@vertex
fn coveringVertex(@builtin(vertex_index) index: u32) -> Varyings {
  return place(vec4f(vec2f(vec2u(index % 2, index / 2)) * 4 - 1, 0, 1), draw.color);
}

@fragment
fn fragment(in: Varyings) -> @location(0) vec4f {
  return in.color;
}

// Clamping the vertices instead would tilt the part that lies within the range.
@fragment
fn clampedFragment(in: Varyings) -> Fragment {
  let depth = draw.depthRange.x + saturate(in.zw.x / in.zw.y) * (draw.depthRange.y - draw.depthRange.x);
  return Fragment(in.color, min(depth, draw.depthRange.y));
}
