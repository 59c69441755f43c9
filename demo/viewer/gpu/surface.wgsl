// Lights a model with lamps that follow the camera. It knows nothing of clipping.

struct Camera {
  viewProjection: mat4x4f,
  view: mat4x4f,
}

@group(0) @binding(0) var<uniform> camera: Camera;
@group(1) @binding(0) var baseColor: texture_2d<f32>;
@group(1) @binding(1) var baseColorSampler: sampler;

// Directions in eye space.
const KEY = normalize(vec3f(-0.45, 0.6, 0.66));
const FILL = normalize(vec3f(0.85, 0.05, 0.4));
const HALFWAY = normalize(KEY + vec3f(0, 0, 1));

const SKY = vec3f(0.37, 0.39, 0.43);
const GROUND = vec3f(0.2, 0.19, 0.18);
const BACK_FACE_LIGHT = 0.65;

// Dim enough for white lines and points to show on a light background.
const PLAIN_LIGHT = 0.35;

// Premultiplied.
const CREASE = vec4f(0.03, 0.04, 0.06, 0.5);
const HIGHLIGHT = vec4f(0.15, 0.42, 1, 1);

const GLASS_OPACITY = 0.18;

// The columns of the matrix that places a part.
struct Instance {
  @location(8) x: vec4f,
  @location(9) y: vec4f,
  @location(10) z: vec4f,
  @location(11) translation: vec4f,
}

struct Fragment {
  @builtin(position) position: vec4f,
  @location(0) color: vec3f,
  @location(1) normal: vec3f,
  @location(2) uv: vec2f,
}

fn toDisplay(linear: vec3f) -> vec4f {
  return vec4f(pow(saturate(linear), vec3f(1 / 2.2)), 1);
}

fn project(instance: Instance, position: vec4f) -> vec4f {
  return camera.viewProjection * (mat4x4f(instance.x, instance.y, instance.z, instance.translation) * position);
}

fn placeLit(instance: Instance, position: vec4f, color: vec3f, normal: vec3f, uv: vec2f) -> Fragment {
  // The cofactors keep a normal square to its face under any scale. Brought to about 1, they do so in any unit.
  let size = length(instance.x.xyz);
  let x = instance.x.xyz / size;
  let y = instance.y.xyz / size;
  let z = instance.z.xyz / size;
  let turned = mat3x3f(cross(y, z), cross(z, x), cross(x, y)) * normal / dot(x, cross(y, z));
  let eyeNormal = (camera.view * vec4f(turned / max(length(turned), 1e-20), 0)).xyz;
  return Fragment(project(instance, position), color, eyeNormal, uv);
}

@vertex
fn litVertex(
  @location(0) position: vec4f,
  @location(1) color: vec3f,
  @location(2) normal: vec3f,
  instance: Instance,
) -> Fragment {
  return placeLit(instance, position, color, normal, vec2f());
}

@vertex
fn texturedVertex(
  @location(0) position: vec4f,
  @location(1) color: vec3f,
  @location(2) normal: vec3f,
  @location(3) uv: vec2f,
  instance: Instance,
) -> Fragment {
  return placeLit(instance, position, color, normal, uv);
}

fn light(in: Fragment, color: vec3f, isFront: bool) -> vec4f {
  // The offset keeps a normal of zero length from becoming NaN.
  let normal = normalize(select(-in.normal, in.normal, isFront) + vec3f(0, 0, 1e-6));
  let ambient = mix(GROUND, SKY, normal.y * 0.5 + 0.5);
  let diffuse = 0.62 * vec3f(1, 0.97, 0.92) * max(dot(normal, KEY), 0) + 0.2 * max(dot(normal, FILL), 0);
  let highlight = 0.2 * pow(max(dot(normal, HALFWAY), 1e-3), 48);
  let grazing = 1 - abs(normal.z);
  let sheen = 0.012 + 0.05 * grazing * grazing * grazing;
  return toDisplay((color * (ambient + diffuse) + highlight + sheen) * select(BACK_FACE_LIGHT, 1.0, isFront));
}

@fragment
fn litFragment(in: Fragment, @builtin(front_facing) isFront: bool) -> @location(0) vec4f {
  return light(in, in.color, isFront);
}

@fragment
fn texturedFragment(in: Fragment, @builtin(front_facing) isFront: bool) -> @location(0) vec4f {
  return light(in, in.color * textureSample(baseColor, baseColorSampler, in.uv).rgb, isFront);
}

// Faint enough that the order of the faces hardly shows, so they are not sorted.
@fragment
fn glassFragment(in: Fragment, @builtin(front_facing) isFront: bool) -> @location(0) vec4f {
  return light(in, in.color, isFront) * GLASS_OPACITY;
}

// Lines and points have no normals.

@vertex
fn plainVertex(@location(0) position: vec4f, @location(1) color: vec3f, instance: Instance) -> Fragment {
  return Fragment(project(instance, position), color, vec3f(), vec2f());
}

@fragment
fn plainFragment(in: Fragment) -> @location(0) vec4f {
  return toDisplay(in.color * PLAIN_LIGHT);
}

// What has one colour all over needs only its position.

@vertex
fn bareVertex(@location(0) position: vec4f, instance: Instance) -> @builtin(position) vec4f {
  return project(instance, position);
}

@fragment
fn creaseFragment() -> @location(0) vec4f {
  return CREASE;
}

@fragment
fn highlightFragment() -> @location(0) vec4f {
  return HIGHLIGHT * 0.35;
}

@fragment
fn hiddenHighlightFragment() -> @location(0) vec4f {
  return HIGHLIGHT * 0.1;
}
