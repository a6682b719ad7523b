// The paper's own form and frame: the source at angle pi/2, the observer at theta, with
// s = sin(theta) and k = cos(theta). Symbols as in docs/mathematics.md. Twin: src/optics/paper.ts.

import package::optics::solver::{
  ALHAZEN_ON_SURFACE, ALHAZEN_TINY, alhazen_trisect, alhazen_visible, AlhazenEnd, AlhazenReflection,
};

// Every radicand here is non-negative, except by rounding.
fn paper_safe_sqrt(x: f32) -> f32 {
  return sqrt(max(x, 0.0));
}

// The paper's sum of a complex cube root and its conjugate, (sqrt(E1) / 6) cos(acos(E2 / 2 E1^1.5) / 3).
fn paper_resolvent(E1: f32, E2: f32) -> f32 {
  // The floor keeps the cube of the size a normal number.
  let size = max(paper_safe_sqrt(E1), 1e-12);
  let half_angle = paper_safe_sqrt(min(0.5 + 0.25 * E2 / (size * size * size), 1.0));
  let sixth = alhazen_trisect(half_angle);
  return size / 6.0 * (2.0 * sixth * sixth - 1.0);
}

// cos(x) on the four branches, in the paper's order. With both signs of acos they make its eight.
fn paper_four_cosines(shift: f32, E5: f32, base: f32, E6: f32) -> vec4f {
  let inner = paper_safe_sqrt(base - E6);
  let outer = paper_safe_sqrt(base + E6);
  return shift + 0.5 * vec4f(-E5 - inner, -E5 + inner, E5 - outer, E5 + outer);
}

fn paper_both_finite_cosines(s: f32, k: f32, c: f32, b: f32) -> vec4f {
  let k2 = k * k;
  let bk = b * k;
  // 1 - s, 1 - c^2, b - cs and E0, in forms that do not cancel near the surface.
  let versine = select(1.0 - s, k2 / (1.0 + abs(s)), s > 0.0);
  let rise = (1.0 - c) * (1.0 + c);
  let lean = b - c + c * versine;
  let E0 = -((1.0 - b) + (1.0 - c)) * (2.0 + b + c) - 2.0 * b * c * versine;
  let E1 = 24.0 * k2 * (b * lean + 2.0 * rise) + E0 * E0;
  let E2 = 72.0 * E0 * k2 * (b * lean - 4.0 * rise) + 432.0 * k2 * (lean * lean + bk * bk * rise) + 2.0 * E0 * E0 * E0;
  let E4 = paper_resolvent(E1, E2);
  let E5 = paper_safe_sqrt(bk * bk / 4.0 - E0 / 6.0 + E4) + ALHAZEN_TINY;
  let E6 = (bk * bk * bk - bk * E0 - 4.0 * k * lean) / (4.0 * E5);
  return paper_four_cosines(bk / 4.0, E5, bk * bk / 2.0 - E0 / 3.0 - E4, E6);
}

fn paper_one_finite_cosines(s: f32, k: f32, c: f32) -> vec4f {
  let c2 = c * c;
  let C = k * k - s * s;
  let S = 2.0 * s * k;
  let G = 40.0 - 32.0 * c2 + c2 * c2 + 24.0 * C * (1.0 - c2);
  let D0 = 1152.0 * (c2 - 4.0) * (c2 - 1.0) * (1.0 + C) + 864.0 * c2 * S * S;
  let D3 = paper_resolvent(G, 2.0 * (c2 - 4.0) * (c2 - 4.0) * (c2 - 4.0) + D0 / 8.0);
  let D4 = paper_safe_sqrt((4.0 - c2) / 6.0 + D3);
  return paper_four_cosines(0.0, D4, (4.0 - c2) / 3.0 - D3, c * S / (2.0 * D4));
}

// The index of the physical branch: the paper's test on the sign of dE7/dtheta, solved exactly.
fn paper_branch(s: f32, c: f32, b: f32) -> u32 {
  return select(2u, 3u, s < c * (b - sqrt(b * b + 8.0)) / 4.0);
}

// The paper's solution for any placement in space.
fn paper_solve(source: AlhazenEnd, observer: AlhazenEnd) -> AlhazenReflection {
  // With the nearer end at pi/2, cos(x) stays away from 1, where it says little about x.
  let swap = observer.clearance < source.clearance;
  let top = select(source.direction, observer.direction, swap);
  let side = select(observer.direction, source.direction, swap);
  let lowest = min(source.clearance, observer.clearance);
  let hc = max(lowest, 0.0);
  let hb = max(max(source.clearance, observer.clearance), 0.0);
  let s = dot(top, side);
  let sideways = side - s * top;
  let k = length(sideways);
  var cosines: vec4f;
  if hb == 1.0 {
    cosines = paper_one_finite_cosines(s, k, 1.0 - hc);
  } else {
    cosines = paper_both_finite_cosines(s, k, 1.0 - hc, 1.0 - hb);
  }
  let cos_x = clamp(cosines[paper_branch(s, 1.0 - hc, 1.0 - hb)], -1.0, 1.0);
  let normal = top * paper_safe_sqrt(1.0 - cos_x * cos_x) + sideways * (cos_x / (k + ALHAZEN_TINY));
  let visible = alhazen_visible(0.25 * dot(top - side, top - side), 0.25 * dot(top + side, top + side), hc, hb);
  return AlhazenReflection(normal / (length(normal) + ALHAZEN_TINY), lowest > ALHAZEN_ON_SURFACE && visible);
}
