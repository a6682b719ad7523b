// The rival that finds every root by iteration, and the kernels that time it against the closed form.

import package::optics::shell::{alhazen_candidates, alhazen_roots};

override RIVAL = false;

@group(0) @binding(0) var<storage> ends: array<vec4f>;
@group(0) @binding(1) var<storage, read_write> results: array<vec4f>;

// A step this short leaves an error of about its square, which matches the closed form's.
const CONVERGED = 2e-4;

// The root in [0, 1] of the quartic's derivative, which falls through zero there.
fn turning_point(p: f32, q: f32) -> f32 {
  var bracket = vec2f(0.0, 1.0);
  var t = 0.5;
  for (var count = 0u; count < 24u; count++) {
    let value = t * t * (2.0 * p * t - 3.0 * (1.0 + q)) + 1.0 - q;
    bracket = select(vec2f(bracket.x, t), vec2f(t, bracket.y), value > 0.0);
    let guess = t - value / (6.0 * t * (p * t - 1.0 - q));
    let next = select(0.5 * (bracket.x + bracket.y), guess, (guess >= bracket.x) & (guess <= bracket.y));
    let moved = abs(next - t);
    t = next;
    if moved < 10.0 * CONVERGED {
      break;
    }
  }
  return t;
}

// Newton's method, kept by bisection within brackets that the derivative's roots give (Yuksel 2022), on
// p t^4 - 2(1 + q) t^3 + 2(1 - q) t - p. It is given all that is known of this quartic: one root lies in
// [-1, 0], one in [1, infinity), where it works in 1 / t, and two or none in [0, 1]. All four run at once.
fn newton_candidates(p: f32, q: f32) -> mat3x4f {
  var turn = 0.5;
  var pair = false;
  if p + q < 1.0 {
    turn = turning_point(p, q);
    pair = turn * (turn * turn * (p * turn - 2.0 * (1.0 + q)) + 2.0 * (1.0 - q)) > p;
  }
  let real = vec4(true, true, pair, pair);
  let cubic = -2.0 * vec4f(1.0 + q, 1.0 - q, 1.0 + q, 1.0 + q);
  let linear = 2.0 * vec4f(1.0 - q, 1.0 + q, 1.0 - q, 1.0 - q);
  var below = vec4f(0.0, 0.0, 0.0, 1.0);
  var above = vec4f(-1.0, 1.0, turn, turn);
  var t = 0.5 * (below + above);
  for (var count = 0u; count < 32u; count++) {
    let value = t * (t * t * (p * t + cubic) + linear) - p;
    below = select(t, below, value > vec4f(0.0));
    above = select(above, t, value > vec4f(0.0));
    let guess = t - value / (t * t * (4.0 * p * t + 3.0 * cubic) + linear);
    let next = select(0.5 * (below + above), guess, (guess - below) * (guess - above) <= vec4f(0.0));
    let moving = real & (abs(next - t) > vec4f(CONVERGED));
    t = next;
    if !any(moving) {
      break;
    }
  }
  let scale = 1.0 / (1.0 + t * t);
  return mat3x4f((1.0 - t * t) * scale * vec4f(1.0, -1.0, 1.0, 1.0), 2.0 * t * scale, vec4f(real));
}

// bench/four-roots.ts makes alhazen_circle call this.
fn chosen_candidates(p: f32, q: f32) -> mat3x4f {
  if RIVAL {
    return newton_candidates(p, q);
  }
  return alhazen_candidates(p, q);
}

// Each root's x, or 2 where there is none, and then each one's y.
@compute @workgroup_size(64)
fn check(@builtin(global_invocation_id) invocation: vec3u) {
  let found = chosen_candidates(ends[2u * invocation.x].w, ends[2u * invocation.x + 1u].w);
  results[2u * invocation.x] = select(vec4f(2.0), found[0], found[2] > vec4f(0.0));
  results[2u * invocation.x + 1u] = found[1];
}

// 32 solves for each load. Each round makes a new problem of the same case, which no compiler can hoist.
@compute @workgroup_size(64)
fn race_roots(@builtin(global_invocation_id) invocation: vec3u) {
  let p = ends[2u * invocation.x].w;
  let q = ends[2u * invocation.x + 1u].w;
  var total = vec4f(0.0);
  for (var round = 0.0; round < 32.0; round += 1.0) {
    let found = chosen_candidates(p + 1e-4 * round, q + 1e-4 * round);
    total += (found[0] + found[1]) * found[2];
  }
  results[invocation.x] = total;
}

@compute @workgroup_size(64)
fn race_whole(@builtin(global_invocation_id) invocation: vec3u) {
  let source = ends[2u * invocation.x].xyz;
  let observer = ends[2u * invocation.x + 1u].xyz;
  var total = vec4f(0.0);
  for (var round = 0.0; round < 32.0; round += 1.0) {
    let roots = alhazen_roots(vec4f(source + 1e-4 * round, 1.0), vec4f(observer + 1e-4 * round, 1.0), vec3f(0.0));
    total += (roots.x + roots.y) * roots.face + vec4f(roots.x_axis + roots.y_axis, 0.0);
  }
  results[invocation.x] = total;
}
