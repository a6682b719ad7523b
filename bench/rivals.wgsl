// Rival solvers, and the kernel that times them. Only the root differs from alhazen_solve.

const CLOSED_FORM = 0u;
const NEWTON = 1u;
const BISECTION = 2u;
const QUARTIC_BISECTION = 3u;
const PAPER_FORM = 4u;
override METHOD = CLOSED_FORM;

@group(0) @binding(0) var<storage> ends: array<vec4f>;
@group(0) @binding(1) var<storage, read_write> normals: array<vec4f>;

// Newton's method on the bisector quartic from t = 0, written in w = t / p so that it needs no root.
// A step of relative size 1e-3 leaves an error of about its square, which matches the closed form's.
fn newton(sin2: f32, cos_gamma: f32, d: f32, h: f32) -> f32 {
  let p2 = d * d * sin2;
  let linear = 2.0 * (sin2 / (1.0 + cos_gamma) + h * cos_gamma) + ALHAZEN_TINY;
  let cubic = (4.0 - linear) * p2;
  let quartic = p2 * p2;
  var w = 1.0 / linear;
  for (var count = 0u; count < 24u; count++) {
    let w2 = w * w;
    let step = (1.0 - w * (linear + w2 * (quartic * w - cubic))) / (linear + w2 * (4.0 * quartic * w - 3.0 * cubic));
    w += step;
    if step < 1e-3 * w {
      break;
    }
  }
  return w;
}

// Bisection on the law of reflection, in t = tan(phi / 2), to the tolerance of 2e-6 rad.
fn bisection(sin2: f32, cos_gamma: f32, d: f32, h: f32) -> f32 {
  let sin_gamma = sqrt(sin2);
  let near = 1.0 - h + abs(d);
  let far = 1.0 - h - abs(d);
  var step = 0.25 * sin_gamma / (1.0 + cos_gamma);
  var t = 2.0 * step;
  for (var count = 0u; count < 20u; count++) {
    // The cosine and sine of phi, times 1 + t^2.
    let x = 1.0 - t * t;
    let y = 2.0 * t;
    // The tangents of the two angles from the normal, cross-multiplied.
    let to_near = (sin_gamma * x - cos_gamma * y) * (cos_gamma * x - sin_gamma * y - far * (2.0 - x));
    let to_far = (sin_gamma * x + cos_gamma * y) * (cos_gamma * x + sin_gamma * y - near * (2.0 - x));
    t += select(-step, step, to_near > to_far);
    step *= 0.5;
  }
  return t / (abs(d) * sin_gamma + ALHAZEN_TINY);
}

// The same, on the sign of the bisector quartic, which is cheaper to evaluate.
fn quartic_bisection(sin2: f32, cos_gamma: f32, d: f32, h: f32) -> f32 {
  let p = abs(d) * sqrt(sin2);
  let linear = 2.0 * (sin2 / (1.0 + cos_gamma) + h * cos_gamma);
  var step = 0.25 * sqrt(sin2) / (1.0 + cos_gamma);
  var t = 2.0 * step;
  for (var count = 0u; count < 20u; count++) {
    t += select(-step, step, t * (linear + t * t * (p * t + linear - 4.0)) < p);
    step *= 0.5;
  }
  return t / (p + ALHAZEN_TINY);
}

fn rival_solve(source: AlhazenEnd, observer: AlhazenEnd) -> AlhazenReflection {
  let outside = (source.clearance > ALHAZEN_ON_SURFACE) & (observer.clearance > ALHAZEN_ON_SURFACE);
  let hc = abs(source.clearance);
  let hb = abs(observer.clearance);
  let along = source.direction + observer.direction;
  let across = source.direction - observer.direction;
  let sin2 = 0.25 * dot(across, across);
  let cos2 = 0.25 * dot(along, along);
  let cos_gamma = sqrt(cos2) + ALHAZEN_TINY;
  let d = 0.5 * (hb - hc);
  var k = d;
  if METHOD == NEWTON {
    k *= newton(sin2, cos_gamma, d, 0.5 * (hb + hc));
  } else if METHOD == BISECTION {
    k *= bisection(sin2, cos_gamma, d, 0.5 * (hb + hc));
  } else {
    k *= quartic_bisection(sin2, cos_gamma, d, 0.5 * (hb + hc));
  }
  return AlhazenReflection(alhazen_normal(along, across, sin2, cos_gamma, k, 1.0), outside & alhazen_visible(sin2, cos2, hc, hb));
}

// `round` makes a new problem of the same ends, which no compiler can hoist. Round 0 leaves them alone.
fn solved(source: vec4f, observer: vec4f, round: f32) -> vec4f {
  let center = vec3f(1e-4 * round);
  let start = alhazen_end(source.xyz, center, source.w);
  let end = alhazen_end(observer.xyz, center, source.w);
  var solution: AlhazenReflection;
  if METHOD == CLOSED_FORM {
    solution = alhazen_solve(start, end);
  } else if METHOD == PAPER_FORM {
    solution = paper_solve(start, end);
  } else {
    solution = rival_solve(start, end);
  }
  return vec4f(solution.normal, f32(solution.visible));
}

@compute @workgroup_size(64)
fn check(@builtin(global_invocation_id) invocation: vec3u) {
  normals[invocation.x] = solved(ends[2u * invocation.x], ends[2u * invocation.x + 1u], 0.0);
}

// 64 solves for each load, four to a turn of the loop, so that neither sets the pace.
@compute @workgroup_size(64)
fn race(@builtin(global_invocation_id) invocation: vec3u) {
  let source = ends[2u * invocation.x];
  let observer = ends[2u * invocation.x + 1u];
  var total = vec4f(0.0);
  var round = 0.0;
  loop {
    total += solved(source, observer, round) + solved(source, observer, round + 1.0);
    total += solved(source, observer, round + 2.0) + solved(source, observer, round + 3.0);
    continuing {
      round += 4.0;
      break if round >= 64.0;
    }
  }
  normals[invocation.x] = total;
}
