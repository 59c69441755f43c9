// The corner that a plane makes on an edge. Needs `params`.

// No corner that is outside is taken to be nearer to the plane than this.
const BARELY_OUTSIDE = -0x1p-100f;

struct Corner {
  position: vec4f,
  // Of the primitive's own corners. Exactly zero for those that take no part.
  weights: vec3f,
  distance: f32,
  // The edge that starts here, and the slot where it ends.
  edge: u32,
  next: u32,
}

// A point on an edge, and the weights of the edge's ends there.
struct Crossing {
  position: vec4f,
  weights: vec2f,
}

fn precedes(a: vec4f, b: vec4f) -> bool {
  let less = a < b;
  let same = a == b;
  return less.x | (same.x & (less.y | (same.y & (less.z | (same.z & less.w)))));
}

// Where the plane meets the edge between two points at these distances. It starts from the nearer one, so the bits
// depend neither on the edge's direction nor on the plane's sign.
fn crossingOf(plane: vec4f, a: vec4f, b: vec4f, distances: vec2f) -> Crossing {
  let d = abs(distances);
  let fromA = (d.x < d.y) | ((d.x == d.y) & precedes(a, b));
  let near = select(b, a, fromA);
  let least = select(d.y, d.x, fromA);
  let t = pin(vec4f(least / (d.x + d.y)));
  let position = pin(near + pin(t * pin(select(a, b, fromA) - near)));
  // On a plane across an axis that coordinate is known exactly: the normal is ±1 there.
  let across = plane.xyz != vec3f();
  let exact = vec4f(params.origin, 0) - pin(plane * plane.w * position.w);
  let snapped = select(position, exact, vec4(across & !(across.yzx | across.zxy), false));
  let weights = vec2f(1 - t.x, t.x);
  return Crossing(select(snapped, near, least == 0), select(weights.yx, weights, fromA));
}

// The same between two corners with their distances set.
fn cutPoint(plane: vec4f, a: Corner, b: Corner) -> Corner {
  let crossing = crossingOf(plane, a.position, b.position, vec2f(a.distance, b.distance));
  return Corner(crossing.position, a.weights * crossing.weights.x + b.weights * crossing.weights.y, 0, 0, 0);
}
