// Every reflection on a sphere or a cylinder, from either face, in closed form. Both come down to
// Alhazen's problem on a circle. Symbols as in docs/mathematics.md. Twin: src/optics/shell.ts.
//
// Here an end is a position with w = 1, or the direction of a distant one with w = 0.

import package::optics::solver::{ALHAZEN_TINY, alhazen_trisect};

// An end nearer to the centre than this many radii counts as that near. Nearer, K^3 would overflow.
const ALHAZEN_CENTRAL = 3e-6;
// An end this near to a tangent, in radii, lies on it.
const ALHAZEN_ON_TANGENT = 5e-7;

// Four points of the unit circle, each x * x_axis + y * y_axis.
struct AlhazenRoots {
  x: vec4f,
  y: vec4f,
  // 1 for a reflection on the outer face, -1 for one on the inner, and 0 for none.
  face: vec4f,
  // Along a cylinder's axis.
  height: vec4f,
  x_axis: vec3f,
  y_axis: vec3f,
}

struct AlhazenShellReflection {
  // Finite, but meaningless, where the reflection does not exist.
  point: vec3f,
  // On the side of the two ends.
  normal: vec3f,
  concave: bool,
  exists: bool,
}

// WGSL has no cube root, and promises few digits of exp2 and log2. The correction restores them.
fn alhazen_cube_root(x: f32) -> f32 {
  let rough = exp2(log2(x) * (1.0 / 3.0));
  return (2.0 * rough + x / (rough * rough)) * (1.0 / 3.0);
}

// The positive root of z^3 - Kz - 2m, for m > 0.
fn alhazen_resolvent(K: f32, m: f32) -> f32 {
  let third = K * (1.0 / 3.0);
  let D = m * m - third * third * third;
  if D < 0.0 {
    let r = sqrt(third);
    return 2.0 * r * alhazen_trisect(m / (third * r));
  }
  // Cardano's A + B, as (A^3 + B^3) / (A^2 - AB + B^2), which does not cancel where B is negative.
  let A = alhazen_cube_root(m + sqrt(D));
  let B = third / A;
  return 2.0 * m / (A * A - third + B * B);
}

// Where the hyperbola xy - qy - px = 0 meets the unit circle: the columns are x, y, and 1 where it does.
// The two conics' pencil holds the pair of lines kx + y = alpha and x + ky = beta.
fn alhazen_candidates(p: f32, q: f32) -> mat3x4f {
  let m = p * q + ALHAZEN_TINY;
  let z = alhazen_resolvent(1.0 - p * p - q * q, m);
  // sqrt(1 - z^2), without cancellation.
  let w = abs(p - q) * sqrt(z * (1.0 + z) / (z * (1.0 + z) + 2.0 * m));
  let k = z / (1.0 + w);
  let n = 1.0 + k * k;
  let sigma = n * (p + q) / (2.0 * (1.0 + k));
  let g = sigma + sqrt(sigma * sigma + k);
  let lines = select(vec2f(-k / g, g), vec2f(g, -k / g), p > q);
  let room = n - lines * lines;
  let across = lines.xxyy * (1.0 / n);
  let along = sqrt(abs(room)).xxyy * vec4f(1.0, -1.0, 1.0, -1.0) * (1.0 / n);
  return mat3x4f(
    across * vec4f(k, k, 1.0, 1.0) + along * vec4f(1.0, 1.0, -k, -k),
    across * vec4f(1.0, 1.0, k, k) + along * vec4f(-k, -k, 1.0, 1.0),
    vec4f(room.xxyy >= vec4f(0.0)),
  );
}

// An end as seen along a unit axis. Twice, since what is left of one on the axis is rounding, and not level.
fn alhazen_level(end: vec4f, axis: vec3f) -> vec4f {
  let once = end.xyz - dot(end.xyz, axis) * axis;
  return vec4f(once - dot(once, axis) * axis, end.w);
}

// A unit direction from the centre, and radius / distance. At the centre, `fallback` stands in.
fn alhazen_bearing(end: vec4f, fallback: vec3f) -> vec4f {
  let distance2 = dot(end.xyz, end.xyz);
  let inverse_distance = inverseSqrt(distance2 + ALHAZEN_TINY * ALHAZEN_TINY);
  let ratio = min(end.w * inverse_distance, 1.0 / ALHAZEN_CENTRAL);
  return vec4f(select(fallback, end.xyz * inverse_distance, distance2 > 1e-16), ratio);
}

// The reflections on the unit circle about `pole`. The ends are bearings in its plane.
fn alhazen_circle(source: vec4f, observer: vec4f, pole: vec3f) -> AlhazenRoots {
  let along = source.xyz + observer.xyz;
  let across = source.xyz - observer.xyz;
  // Either of those may vanish. Turned to lie the same way, their sum does not.
  let turned = cross(across, pole);
  let x_axis = normalize(along + select(-turned, turned, dot(turned, along) >= 0.0));
  let sideways = cross(pole, x_axis);
  let cos_gamma = 0.5 * dot(along, x_axis);
  let d = 0.5 * (source.w - observer.w);
  let y_axis = select(-sideways, sideways, d * dot(across, sideways) >= 0.0);
  // The source's side of the x axis has the sign of d.
  let sin_gamma = 0.5 * dot(across, y_axis);
  let found = alhazen_candidates(abs(d * sin_gamma), 0.5 * (source.w + observer.w) * abs(cos_gamma));

  // A candidate is a reflection if both ends lie on the same side of its tangent.
  let source_side = found[0] * cos_gamma + found[1] * sin_gamma - source.w;
  let observer_side = found[0] * cos_gamma - found[1] * sin_gamma - observer.w;
  let margin = vec4f(ALHAZEN_ON_TANGENT);
  let outer = vec4f((source_side > margin) & (observer_side > margin));
  let inner = vec4f((source_side < -margin) & (observer_side < -margin));
  return AlhazenRoots(found[0], found[1], found[2] * (outer - inner), vec4f(0.0), x_axis, y_axis);
}

fn alhazen_perpendicular(v: vec3f) -> vec3f {
  return normalize(select(vec3f(-v.y, v.x, 0.0), vec3f(0.0, -v.z, v.y), abs(v.x) < 0.5));
}

fn alhazen_flat_legs(roots: AlhazenRoots, end: vec4f) -> vec4f {
  let x = dot(end.xyz, roots.x_axis) - end.w * roots.x;
  let y = dot(end.xyz, roots.y_axis) - end.w * roots.y;
  return sqrt(x * x + y * y);
}

// On an unrolled cylinder the path is straight, so a root's height divides the ends' heights in the ratio
// of the two flattened legs. There is no single height for two distant ends, or for a ray along the axis.
fn alhazen_unrolled(circle: AlhazenRoots, source: vec4f, observer: vec4f, axis: vec3f) -> AlhazenRoots {
  let to_source = alhazen_flat_legs(circle, source);
  let to_observer = alhazen_flat_legs(circle, observer);
  let whole = source.w * to_observer + observer.w * to_source;
  let least = vec4f(ALHAZEN_ON_TANGENT);
  let single = (whole > vec4f(0.0)) & (to_source > least) & (to_observer > least);
  var roots = circle;
  roots.face *= vec4f(single);
  let weighted = dot(source.xyz, axis) * to_observer + dot(observer.xyz, axis) * to_source;
  roots.height = weighted / select(vec4f(1.0), whole, single);
  return roots;
}

// On the unit sphere if `axis` is zero, and otherwise on the unit cylinder about that unit vector, as
// seen along it. A sphere reflects in the plane of its centre and the two ends.
fn alhazen_roots(source: vec4f, observer: vec4f, axis: vec3f) -> AlhazenRoots {
  let straight = dot(axis, axis) > 0.0;
  let any_way = alhazen_perpendicular(select(vec3f(0.0, 1.0, 0.0), axis, straight));
  let u = alhazen_bearing(alhazen_level(source, axis), any_way);
  let v = alhazen_bearing(alhazen_level(observer, axis), any_way);
  let spanned = select(cross(u.xyz + v.xyz, u.xyz - v.xyz), axis, straight);
  // With the ends in line with the centre, any plane through them will do.
  let pole = normalize(select(alhazen_perpendicular(u.xyz), spanned, dot(spanned, spanned) > 1e-13));
  let roots = alhazen_circle(u, v, pole);
  if straight {
    return alhazen_unrolled(roots, source, observer, axis);
  }
  return roots;
}

// An end, in radii from `center`.
fn alhazen_local(end: vec4f, center: vec3f, radius: f32) -> vec4f {
  return vec4f((end.xyz - end.w * center) * select(1.0, 1.0 / radius, end.w != 0.0), end.w);
}

// On an endless cylinder, whose unit `axis` runs through `point`. They come in no order, and nothing hides
// anything: the caller knows which part of the surface is there.
fn alhazen_all_reflections_on_cylinder(
  source: vec4f, observer: vec4f, point: vec3f, axis: vec3f, radius: f32,
) -> array<AlhazenShellReflection, 4> {
  let roots = alhazen_roots(alhazen_local(source, point, radius), alhazen_local(observer, point, radius), axis);
  var found: array<AlhazenShellReflection, 4>;
  for (var k = 0u; k < 4u; k++) {
    let outward = roots.x[k] * roots.x_axis + roots.y[k] * roots.y_axis;
    let concave = roots.face[k] < 0.0;
    let place = point + radius * (outward + roots.height[k] * axis);
    found[k] = AlhazenShellReflection(place, select(outward, -outward, concave), concave, roots.face[k] != 0.0);
  }
  return found;
}

// Likewise on a sphere.
fn alhazen_all_reflections(
  source: vec4f, observer: vec4f, center: vec3f, radius: f32,
) -> array<AlhazenShellReflection, 4> {
  return alhazen_all_reflections_on_cylinder(source, observer, center, vec3f(0.0), radius);
}
