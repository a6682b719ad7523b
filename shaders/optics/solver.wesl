// The specular point on a sphere in closed form (Miller, Barnes and MacKenzie 2021), measured from
// the bisector of the two ends. Symbols as in docs/mathematics.md. Twin: src/optics/solver.ts.

// A source or an observer, as the sphere's centre sees it.
struct AlhazenEnd {
  direction: vec3f,
  // 1 - radius / distance: 0 on the surface, 1 infinitely far, negative inside.
  clearance: f32,
}

struct AlhazenReflection {
  // Finite, but meaningless, where the reflection is not visible.
  normal: vec3f,
  visible: bool,
}

// An end this far inside the sphere is on its surface, to within rounding.
const ALHAZEN_ON_SURFACE = -1e-6;
// Keeps divisors off zero, yet lies below the rounding error of whatever it is added to.
const ALHAZEN_TINY = 1e-15;
// Below this cos^2(gamma) the ends are opposite, and their bisector is rounding noise.
const ALHAZEN_OPPOSITE = 1e-12;

fn alhazen_end(position: vec3f, center: vec3f, radius: f32) -> AlhazenEnd {
  let offset = position - center;
  let inverse_distance = inverseSqrt(dot(offset, offset) + ALHAZEN_TINY * ALHAZEN_TINY);
  return AlhazenEnd(offset * inverse_distance, 1.0 - radius * inverse_distance);
}

// cos(acos(x) / 3) on [0, 1]. A minimax polynomial, good to 7e-8: the built-ins promise only 5e-4.
fn alhazen_trisect(x: f32) -> f32 {
  // Grouped so that few operations wait for each other.
  let x2 = x * x;
  let low = 0.1666592635 * x + x2 * (-0.0479817798 + 0.0238045536 * x);
  let high = -0.0125771929 + 0.0051134588 * x - 0.0010438449 * x2;
  return low + (0.8660254727 + x2 * x2 * high);
}

// 2 gamma <= acos b + acos c, squared so that it needs no root.
fn alhazen_visible(sin2: f32, cos2: f32, hc: f32, hb: f32) -> bool {
  let excess = 2.0 * sin2 - (hb + hc - hb * hc);
  return (excess * abs(excess) <= hb * (2.0 - hb) * hc * (2.0 - hc)) & (cos2 > ALHAZEN_OPPOSITE);
}

// Ferrari's method on the bisector quartic. Returns V, where tan(phi / 2) = d sin(gamma) / V.
fn alhazen_root(sin2: f32, cos2: f32, cos_gamma: f32, d: f32, h: f32) -> f32 {
  let p2 = d * d * sin2;
  let q = (1.0 - h) * cos_gamma;
  // 1 - q and 1 - p^2 - q^2, in forms that do not cancel near the surface.
  let A = sin2 / (1.0 + cos_gamma) + (h * cos_gamma + ALHAZEN_TINY);
  let K = sin2 - p2 + cos2 * (h * (2.0 - h));
  let r2 = K * (1.0 / 3.0) + ALHAZEN_TINY;
  let pr = sqrt(p2 * r2);
  let half_pz = pr * alhazen_trisect(pr * (q / (r2 * r2)));
  let L2 = A * A + 4.0 * half_pz;
  let L = sqrt(L2);
  // Only rounding can make this discriminant negative. Dividing by L2 need not wait for its root.
  let discriminant = abs(0.5 * (A * A) - half_pz + (0.5 * (A * A) * A - (1.0 + q) * p2) / L2 * L);
  return 0.5 * (A + L) + sqrt(discriminant);
}

// The half-angle formulas, for tan(phi / 2) = d sin(gamma) / V, arranged to stay regular on the axis.
fn alhazen_normal(along: vec3f, across: vec3f, sin2: f32, cos_gamma: f32, d: f32, V: f32) -> vec3f {
  let p2 = d * d * sin2;
  let factor = 1.0 / (V * V + p2);
  return along * (0.5 / cos_gamma * (V * V - p2) * factor) + across * (d * V * factor);
}

fn alhazen_solve(source: AlhazenEnd, observer: AlhazenEnd) -> AlhazenReflection {
  let outside = (source.clearance > ALHAZEN_ON_SURFACE) & (observer.clearance > ALHAZEN_ON_SURFACE);
  // An end that rounding puts just inside is as well put just outside. One deep inside would overflow.
  let hc = abs(source.clearance) * f32(outside);
  let hb = abs(observer.clearance) * f32(outside);
  let along = source.direction + observer.direction;
  let across = source.direction - observer.direction;
  let sin2 = 0.25 * dot(across, across);
  let cos2 = 0.25 * dot(along, along);
  let visible = outside & alhazen_visible(sin2, cos2, hc, hb);
  let cos_gamma = sqrt(cos2) + ALHAZEN_TINY;
  let d = 0.5 * (hb - hc);
  let V = alhazen_root(sin2, cos2, cos_gamma, d, 0.5 * (hb + hc));
  return AlhazenReflection(alhazen_normal(along, across, sin2, cos_gamma, d, V), visible);
}

// The specular point is center + radius * normal.
fn alhazen_reflect(source: vec3f, observer: vec3f, center: vec3f, radius: f32) -> AlhazenReflection {
  return alhazen_solve(alhazen_end(source, center, radius), alhazen_end(observer, center, radius));
}
