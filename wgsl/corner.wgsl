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

fn precedes(a: vec4f, b: vec4f) -> bool {
  let bit = vec4u(8, 4, 2, 1);
  return dot(vec4u(a < b), bit) > dot(vec4u(a > b), bit);
}

// Where the plane meets the edge between two corners with their distances set. It starts from the nearer one, so the
// bits depend neither on the edge's direction nor on the plane's sign.
fn cutPoint(plane: vec4f, a: Corner, b: Corner) -> Corner {
  let da = abs(a.distance);
  let db = abs(b.distance);
  let fromA = da < db || (da == db && precedes(a.position, b.position));
  let near = select(b.position, a.position, fromA);
  let far = select(a.position, b.position, fromA);
  let t = pin(vec4f(min(da, db) / (da + db)));
  var position = pin(near + pin(t * pin(far - near)));
  // On a plane across an axis that coordinate is known exactly: the normal is ±1 there.
  let across = (plane != vec4f()) & vec4(true, true, true, false);
  let exact = vec4f(params.origin, 0) - pin(plane * plane.w * position.w);
  position = select(position, exact, across & vec4(dot(vec4u(across), vec4u(1)) == 1));

  let nearWeights = select(b.weights, a.weights, fromA);
  let farWeights = select(a.weights, b.weights, fromA);
  let weights = nearWeights * (1 - t.x) + farWeights * t.x;
  let touches = min(da, db) == 0;
  return Corner(select(position, near, touches), select(weights, nearWeights, touches), 0, 0, 0);
}
