// Every path of light through a glass ball. Symbols as in docs/mathematics.md. Twin: src/optics/refraction.ts.
//
// A path with incidence i and p chords sweeps the angle p pi + D(i) about the centre, where
//
//     D(i) = 2 i - asin(c sin i) - asin(b sin i) - 2 p asin(sin i / n).
//
// D is convex, so it falls to one minimum, the fold, and then rises. Its values at the fold and at both ends
// say which of the goals it meets, and on which branch. Newton's method then finds each of those roots.
//
// A vec4f holds one value for each term of D: the ray at the surface, at the source, at the observer, and inside.

import package::optics::solver::{alhazen_end, ALHAZEN_ON_SURFACE, ALHAZEN_TINY, AlhazenEnd};

const ALHAZEN_PI = 3.14159265;
// Newton's method stops after a relative step this small, which leaves an error of about its square.
const ALHAZEN_SETTLED = 3e-3;
const ALHAZEN_MOST_STEPS = 24u;
// Below this sine of incidence, a path is paraxial to within rounding.
const ALHAZEN_PARAXIAL = 1e-3;
// The least 1 - k^2. It rounds off the corner that D has at grazing incidence when an end is on the surface.
const ALHAZEN_LEAST_GAP = 1e-10;

// The plane of a ball's centre and two ends, in which all their paths lie.
struct AlhazenGlassPlane {
  // The source is along x, and the observer is at `separation`, the cosine and sine of 2 gamma, towards y.
  x: vec3f,
  y: vec3f,
  separation: vec2f,
  // The k of each term asin(k sin i): 1, c, b and 1 / n.
  ratios: vec4f,
  // 1 - k^2.
  gaps: vec4f,
  // Each asin k, which is that term at grazing incidence.
  grazing_arcs: vec4f,
  // The observer's angle from the line through the source and the centre, up to a right angle.
  off_line: f32,
}

// The paths with one number of chords, before they are solved.
struct AlhazenGlassRoots {
  chords: u32,
  // delta: the angle from where the central ray leaves to the observer.
  off_axis: f32,
  // tan(i / 2) at the fold, or 0 if D only rises, and D there.
  fold: f32,
  lowest: f32,
  // D at grazing incidence.
  grazing: f32,
  // A bit for each path that exists. Its slot is twice the number of its goal, plus 1 on the rising branch.
  slots: u32,
}

// The four angles asin(k sin i).
struct AlhazenGlassAngles {
  sines: vec4f,
  cosines: vec4f,
}

struct AlhazenGlassPath {
  chords: u32,
  // 1 or -1: which way round the centre it goes.
  side: f32,
  sines: vec4f,
  cosines: vec4f,
  // J1 = D' and J2 = sin(2 gamma) / sin i: how the beam spreads in the path's plane, and across it.
  spreads: vec2f,
  // Of Newton's method.
  steps: u32,
}

// Angles up to a right angle, as sin x times a polynomial in cos x. That is good to 3e-7 of the angle, where the
// built-in asin promises only 7e-5 radians.
fn alhazen_arcs(sines: vec4f, c: vec4f) -> vec4f {
  let high = 0.5557489578 + c * (-0.4218957181 + c * (0.2501265287 + c * (-0.0960763045 + c * 0.0171853691)));
  return sines * (1.5707962051 + c * (-0.9999801696 + c * (0.7848538133 + c * (-0.6607586188 + c * high))));
}

// The factor of each term of D.
fn alhazen_glass_weights(chords: u32) -> vec4f {
  return vec4f(2.0, -1.0, -1.0, -2.0 * f32(chords));
}

fn alhazen_glass_plane(source: AlhazenEnd, observer: AlhazenEnd, ior: f32) -> AlhazenGlassPlane {
  let x = source.direction;
  let normal = cross(x, observer.direction);
  let sine = length(normal);
  // With both ends in line with the centre, any plane through them serves.
  let any_normal = select(vec3f(0.0, 1.0, 0.0), vec3f(1.0, 0.0, 0.0), abs(x.x) < 0.5);
  let y = cross(select(any_normal, normal, sine > 1e-7), x);
  let h = saturate(vec4f(0.0, source.clearance, observer.clearance, (ior - 1.0) / ior));
  let gaps = max(h * (2.0 - h), vec4f(0.0, vec3f(ALHAZEN_LEAST_GAP)));
  let separation = vec2f(dot(x, observer.direction), sine);
  // The first term's arc is a right angle, so its place can serve for the observer's.
  let arcs = alhazen_arcs(vec4f(sine, 1.0 - h.yzw), vec4f(abs(separation.x), sqrt(gaps.yzw)));
  let unit_y = y * inverseSqrt(dot(y, y) + 1e-30);
  return AlhazenGlassPlane(x, unit_y, separation, 1.0 - h, gaps, vec4f(0.5 * ALHAZEN_PI, arcs.yzw), arcs.x);
}

// D' for the central ray. It is zero at the paraxial focus, and negative beyond it.
fn alhazen_paraxial_spread(plane: AlhazenGlassPlane, chords: u32) -> f32 {
  return dot(alhazen_glass_weights(chords), plane.ratios);
}

// At t = tan(i / 2), in which sin i and cos i are rational.
fn alhazen_glass_angles(plane: AlhazenGlassPlane, t: f32) -> AlhazenGlassAngles {
  let incidence = vec2f((1.0 - t) * (1.0 + t), 2.0 * t) / (1.0 + t * t);
  let scaled = plane.ratios * max(incidence.x, ALHAZEN_TINY);
  return AlhazenGlassAngles(plane.ratios * incidence.y, sqrt(plane.gaps + scaled * scaled));
}

// D.
fn alhazen_sweep(angles: AlhazenGlassAngles, chords: u32) -> f32 {
  return dot(alhazen_glass_weights(chords), alhazen_arcs(angles.sines, angles.cosines));
}

// Its derivative by i.
fn alhazen_sweep_slope(plane: AlhazenGlassPlane, angles: AlhazenGlassAngles, chords: u32) -> f32 {
  return dot(alhazen_glass_weights(chords), plane.ratios * angles.cosines.x / angles.cosines);
}

// tan(i / 2) where D' is zero. In x = tan^2 i, D' = 2 - g(x), and 1 / g^2 is concave and nearly straight. So
// Newton's method on 1 / g^2 climbs to the root from 0, as it does on a trust region's secular equation.
fn alhazen_fold(plane: AlhazenGlassPlane, chords: u32) -> f32 {
  let pulls = -(alhazen_glass_weights(chords) * plane.ratios).yzw;
  let gaps = plane.gaps.yzw;
  var x = 0.0;
  for (var steps = 0u; steps < ALHAZEN_MOST_STEPS; steps++) {
    let falls = inverseSqrt(1.0 + gaps * x);
    let g = dot(pulls, falls);
    let stride = max(g * (0.25 * g * g - 1.0), 0.0) / (dot(pulls * gaps, falls * falls * falls) + ALHAZEN_TINY);
    x += stride;
    // D is level at the fold, so the error that this leaves in its value is squared once more.
    if stride * stride <= ALHAZEN_SETTLED * x * x {
      break;
    }
  }
  return sqrt(x) / (1.0 + sqrt(1.0 + x));
}

// delta. It is never quite zero, so that the central ray is found once.
fn alhazen_off_axis(plane: AlhazenGlassPlane, chords: u32) -> f32 {
  let is_acute = (plane.separation.x < 0.0) == ((chords & 1u) == 1u);
  return max(select(ALHAZEN_PI - plane.off_line, plane.off_line, is_acute), ALHAZEN_TINY);
}

// The values of D that reach the observer, from the highest down.
fn alhazen_goals(off_axis: f32) -> vec4f {
  return off_axis * vec4f(1.0, -1.0, 1.0, -1.0) - vec4f(0.0, 0.0, 2.0, 2.0) * ALHAZEN_PI;
}

fn alhazen_slots(goals: vec4f, lowest: f32, grazing: f32) -> u32 {
  let falling = select(vec4u(0u), vec4u(1u, 4u, 16u, 64u), goals < vec4f(0.0));
  let rising = select(vec4u(0u), vec4u(2u, 8u, 32u, 128u), goals < vec4f(grazing));
  return dot(falling | rising, vec4u(goals > vec4f(lowest)));
}

fn alhazen_glass_roots(plane: AlhazenGlassPlane, chords: u32) -> AlhazenGlassRoots {
  let grazing = dot(alhazen_glass_weights(chords), plane.grazing_arcs);
  let off_axis = alhazen_off_axis(plane, chords);
  let goals = alhazen_goals(off_axis);
  var roots = AlhazenGlassRoots(chords, off_axis, 0.0, 0.0, grazing, 0u);
  // D lies above its tangents at both ends. Where they cross rules out most observers, before any search.
  let start = min(alhazen_paraxial_spread(plane, chords), 0.0);
  if alhazen_slots(goals, start * (ALHAZEN_PI - grazing) / (2.0 - start), grazing) != 0u {
    roots.fold = alhazen_fold(plane, chords);
    roots.lowest = alhazen_sweep(alhazen_glass_angles(plane, roots.fold), chords);
    roots.slots = alhazen_slots(goals, roots.lowest, grazing);
  }
  return roots;
}

// Newton's method on log(D - lowest) against log |t - fold|. That graph is a straight line beside a fold,
// at the focus and where D itself is straight, so the step is as good on a caustic as away from one.
fn alhazen_glass_path(plane: AlhazenGlassPlane, roots: AlhazenGlassRoots, slot: u32) -> AlhazenGlassPath {
  let chords = roots.chords;
  let rising = (slot & 1u) == 1u;
  let span = f32(rising) - roots.fold;
  let goal = max(alhazen_goals(roots.off_axis)[slot >> 1u] - roots.lowest, ALHAZEN_TINY);
  // The share of the branch that lies between the fold and the root, and a bracket of it.
  var share = 1.0;
  var bracket = vec2f(0.0, 1.0);
  // The first step is from the branch's end, where D and its slope are known.
  var t = f32(rising);
  var sweep = select(0.0, roots.grazing, rising);
  var slope = select(alhazen_paraxial_spread(plane, chords), 2.0, rising);
  var angles: AlhazenGlassAngles;
  var steps = 0u;
  loop {
    let height = max(sweep - roots.lowest, ALHAZEN_TINY);
    bracket = select(vec2f(share, bracket.y), vec2f(bracket.x, share), height > goal);
    let power = max(2.0 * slope * share * span / ((1.0 + t * t) * height), 0.5);
    // Only the last step's error stays, and there the ratio is near 1, where WGSL promises log2 to 5e-7.
    let next = share * exp2(log2(goal / height) / power);
    let settled = abs(next - share) <= ALHAZEN_SETTLED * share;
    share = select(0.5 * (bracket.x + bracket.y), next, settled | ((next > bracket.x) & (next < bracket.y)));
    t = saturate(roots.fold + share * span);
    angles = alhazen_glass_angles(plane, t);
    slope = alhazen_sweep_slope(plane, angles, chords);
    steps++;
    if settled | (steps == ALHAZEN_MOST_STEPS) {
      break;
    }
    sweep = alhazen_sweep(angles, chords);
  }
  // On the axis J2 is 0 / 0, and by symmetry equals J1.
  let sine = angles.sines.x;
  let across = select(plane.separation.y / max(sine, ALHAZEN_PARAXIAL), abs(slope), sine < ALHAZEN_PARAXIAL);
  let side = select(1.0, -1.0, (((slot >> 1u) + chords) & 1u) == 1u);
  return AlhazenGlassPath(chords, side, angles.sines, angles.cosines, vec2f(slope, across), steps);
}

// The sum of two angles, each given as its cosine and sine.
fn alhazen_turned(a: vec2f, b: vec2f) -> vec2f {
  return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

fn alhazen_in_glass_plane(plane: AlhazenGlassPlane, turn: vec2f) -> vec3f {
  return turn.x * plane.x + turn.y * plane.y;
}

// Where a path meets the surface on the way to one of its ends.
struct AlhazenGlassCrossing {
  normal: vec3f,
  // The unit direction to that end.
  outward: vec3f,
}

fn alhazen_glass_entry(plane: AlhazenGlassPlane, path: AlhazenGlassPath) -> AlhazenGlassCrossing {
  let outward = vec2f(path.cosines.y, -path.side * path.sines.y);
  let normal = alhazen_turned(outward, vec2f(path.cosines.x, path.side * path.sines.x));
  return AlhazenGlassCrossing(alhazen_in_glass_plane(plane, normal), alhazen_in_glass_plane(plane, outward));
}

fn alhazen_glass_exit(plane: AlhazenGlassPlane, path: AlhazenGlassPath) -> AlhazenGlassCrossing {
  let outward = alhazen_turned(plane.separation, vec2f(path.cosines.z, path.side * path.sines.z));
  let normal = alhazen_turned(outward, vec2f(path.cosines.x, -path.side * path.sines.x));
  return AlhazenGlassCrossing(alhazen_in_glass_plane(plane, normal), alhazen_in_glass_plane(plane, outward));
}

// The normal one chord further along the path.
fn alhazen_glass_next(plane: AlhazenGlassPlane, path: AlhazenGlassPath, normal: vec3f) -> vec3f {
  let half_chord = vec2f(path.sines.w, path.side * path.cosines.w);
  let turn = vec2f(dot(normal, plane.x), dot(normal, plane.y));
  return alhazen_in_glass_plane(plane, alhazen_turned(turn, alhazen_turned(half_chord, half_chord)));
}

// The Fresnel reflectance for unpolarised light, which is the same from either side of the surface.
fn alhazen_dielectric_reflectance(cos_outside: f32, cos_inside: f32, ior: f32) -> f32 {
  let outside = vec2f(1.0, ior) * cos_outside;
  let inside = vec2f(ior, 1.0) * cos_inside;
  let amplitudes = (outside - inside) / (outside + inside + ALHAZEN_TINY);
  return 0.5 * dot(amplitudes, amplitudes);
}

// The share that the surface lets along the path: in, out, and each reflection between.
fn alhazen_glass_transmittance(plane: AlhazenGlassPlane, path: AlhazenGlassPath) -> f32 {
  let reflectance = alhazen_dielectric_reflectance(path.cosines.x, path.cosines.w, 1.0 / plane.ratios.w);
  let inner = select(1.0, reflectance, path.chords > 1u) * select(1.0, reflectance, path.chords > 2u);
  return (1.0 - reflectance) * (1.0 - reflectance) * inner;
}

// Irradiance across the beam, over that at the path's length from the bare source, if the surface lost none.
fn alhazen_glass_divergence(plane: AlhazenGlassPlane, path: AlhazenGlassPath) -> f32 {
  let c = plane.ratios.y;
  let b = plane.ratios.z;
  let k = path.cosines;
  // The path's length in radii, times b c, which keeps it finite for a distant end.
  let scaled = b * (k.y - c * k.x) + c * (k.z - b * k.x) + 2.0 * f32(path.chords) * k.w * b * c;
  return scaled * scaled * k.x / (k.y * k.z * abs(path.spreads.x * path.spreads.y) + 1e-30);
}

// The paths through a ball, counted but not yet solved.
struct AlhazenRefractions {
  count: u32,
  center: vec3f,
  radius: f32,
  plane: AlhazenGlassPlane,
  roots: AlhazenGlassRoots,
}

struct AlhazenRefraction {
  // Where it enters, each inner reflection, and where it leaves, which is points[reflections + 1].
  points: array<vec3f, 4>,
  cos_incidence: f32,
  transmittance: f32,
  divergence: f32,
}

// An end is a position with w = 1, or a unit direction with w = 0. There are no paths for an end inside the ball,
// an index under 1 or more than two inner reflections.
fn alhazen_all_refractions(
  source: vec4f, observer: vec4f, center: vec3f, radius: f32, ior: f32, reflections: u32,
) -> AlhazenRefractions {
  let first = alhazen_end(source.xyz, source.w * center, source.w * radius);
  let last = alhazen_end(observer.xyz, observer.w * center, observer.w * radius);
  let plane = alhazen_glass_plane(first, last, max(ior, 1.0));
  let roots = alhazen_glass_roots(plane, min(reflections, 2u) + 1u);
  let is_valid = (min(first.clearance, last.clearance) > ALHAZEN_ON_SURFACE) & (ior >= 1.0) & (reflections <= 2u);
  return AlhazenRefractions(select(0u, countOneBits(roots.slots), is_valid), center, radius, plane, roots);
}

// Solves one of them, for an index below their count. They are in no order.
fn alhazen_refraction(paths: AlhazenRefractions, index: u32) -> AlhazenRefraction {
  var slots = paths.roots.slots;
  for (var skipped = 0u; skipped < min(index, 8u); skipped++) {
    slots &= slots - 1u;
  }
  let plane = paths.plane;
  let path = alhazen_glass_path(plane, paths.roots, firstTrailingBit(slots) % 8u);
  var points: array<vec3f, 4>;
  var normal = alhazen_glass_entry(plane, path).normal;
  for (var n = 0u; n <= path.chords; n++) {
    points[n] = paths.center + paths.radius * normal;
    normal = alhazen_glass_next(plane, path, normal);
  }
  let transmittance = alhazen_glass_transmittance(plane, path);
  return AlhazenRefraction(points, path.cosines.x, transmittance, alhazen_glass_divergence(plane, path));
}
