// Rival solvers, and the kernel that times them. Only the root differs from alhazen_solve.

import package::optics::paper::paper_solve;
import package::optics::solver::{
  alhazen_end, alhazen_normal, ALHAZEN_ON_SURFACE, alhazen_solve, ALHAZEN_TINY, alhazen_visible, AlhazenEnd,
  AlhazenReflection,
};

const CLOSED_FORM = 0u;
const NEWTON = 1u;
const BISECTION = 2u;
const QUARTIC_BISECTION = 3u;
const PAPER_FORM = 4u;
override METHOD = CLOSED_FORM;

@group(0) @binding(0) var<storage> ends: array<vec4f>;
@group(0) @binding(1) var<storage, read_write> results: array<vec4f>;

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

struct Problem {
  sin_gamma: f32,
  cos_gamma: f32,
  d: f32,
  h: f32,
}

// Is the specular point beyond t = tan(phi / 2)?
fn beyond(problem: Problem, t: f32) -> bool {
  let s = problem.sin_gamma;
  let c = problem.cos_gamma;
  if METHOD == QUARTIC_BISECTION {
    let p = problem.d * s;
    let linear = 2.0 * (s * s / (1.0 + c) + problem.h * c);
    return t * (linear + t * t * (p * t + linear - 4.0)) < p;
  }
  // The law of reflection: the tangents of the two angles from the normal, cross-multiplied.
  let x = 1.0 - t * t;
  let y = 2.0 * t;
  let to_near = (s * x - c * y) * (c * x - s * y - (1.0 - problem.h - problem.d) * (2.0 - x));
  let to_far = (s * x + c * y) * (c * x + s * y - (1.0 - problem.h + problem.d) * (2.0 - x));
  return to_near > to_far;
}

fn halved(problem: Problem, t: f32, step: f32) -> f32 {
  return t + select(-step, step, beyond(problem, t));
}

// 21 halvings match the closed form's accuracy. Three go to a turn, to spare the loop's cost.
fn bisection(problem: Problem) -> f32 {
  var step = 0.25 * problem.sin_gamma / (1.0 + problem.cos_gamma);
  var t = 2.0 * step;
  for (var turn = 0u; turn < 7u; turn++) {
    t = halved(problem, halved(problem, halved(problem, t, step), 0.5 * step), 0.25 * step);
    step *= 0.125;
  }
  return t / (problem.d * problem.sin_gamma + ALHAZEN_TINY);
}

fn rival_solve(source: AlhazenEnd, observer: AlhazenEnd) -> AlhazenReflection {
  let outside = (source.clearance > ALHAZEN_ON_SURFACE) & (observer.clearance > ALHAZEN_ON_SURFACE);
  let hc = abs(source.clearance) * f32(outside);
  let hb = abs(observer.clearance) * f32(outside);
  let along = source.direction + observer.direction;
  let across = source.direction - observer.direction;
  let sin2 = 0.25 * dot(across, across);
  let cos2 = 0.25 * dot(along, along);
  let visible = outside & alhazen_visible(sin2, cos2, hc, hb);
  let cos_gamma = sqrt(cos2) + ALHAZEN_TINY;
  let d = 0.5 * (hb - hc);
  var k = d;
  if METHOD == NEWTON {
    k *= newton(sin2, cos_gamma, d, 0.5 * (hb + hc));
  } else {
    k *= bisection(Problem(sqrt(sin2), cos_gamma, abs(d), 0.5 * (hb + hc)));
  }
  return AlhazenReflection(alhazen_normal(along, across, sin2, cos_gamma, k, 1.0), visible);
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
  results[invocation.x] = solved(ends[2u * invocation.x], ends[2u * invocation.x + 1u], 0.0);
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
  results[invocation.x] = total;
}
