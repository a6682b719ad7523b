// The glass solver, and its rival: a scan of the incidence for changes of sign, and bisection. Both use the same
// trigonometry-free D, and the rival's scan serves all the goals at once.

import package::optics::refraction::{
  alhazen_glass_angles, alhazen_glass_path, alhazen_glass_plane, alhazen_glass_roots, alhazen_goals, alhazen_off_axis,
  alhazen_sweep, AlhazenGlassPlane,
};
import package::optics::solver::alhazen_end;

// The scan's intervals. 0 is for the solver.
override INTERVALS = 0u;
// Bisection stops at this width in tan(i / 2).
const NARROWEST = 1e-5;

// A source with the index, and an observer with the number of chords.
@group(0) @binding(0) var<storage> ends: array<vec4f>;
@group(0) @binding(1) var<storage, read_write> results: array<vec4f>;

// Each of these gives the number of paths, the sum of their sines of incidence, and the most steps that one took.
fn solved(plane: AlhazenGlassPlane, chords: u32) -> vec3f {
  let roots = alhazen_glass_roots(plane, chords);
  var found = vec3f(0.0);
  for (var slots = roots.slots; slots != 0u; slots &= slots - 1u) {
    let path = alhazen_glass_path(plane, roots, firstTrailingBit(slots));
    found = vec3f(found.xy + vec2f(1.0, path.sines.x), max(found.z, f32(path.steps)));
  }
  return found;
}

fn scanned(plane: AlhazenGlassPlane, chords: u32) -> vec3f {
  let goals = alhazen_goals(alhazen_off_axis(plane, chords));
  let interval = 1.0 / f32(max(INTERVALS, 1u));
  // Brackets are bisected after the scan, so that neighbouring invocations do it together.
  var brackets: array<vec3f, 5>;
  var count = 0u;
  var before = 0.0;
  for (var n = 1u; n <= INTERVALS; n++) {
    let sweep = alhazen_sweep(alhazen_glass_angles(plane, f32(n) * interval), chords);
    let crossed = dot(vec4u((goals < vec4f(before)) != (goals < vec4f(sweep))), vec4u(1u, 2u, 4u, 8u));
    for (var bits = crossed; bits != 0u; bits &= bits - 1u) {
      brackets[min(count, 4u)] = vec3f((f32(n) - 0.5) * interval, goals[firstTrailingBit(bits)], sign(sweep - before));
      count++;
    }
    before = sweep;
  }
  var sines = 0.0;
  for (var k = 0u; k < min(count, 5u); k++) {
    let bracket = brackets[k];
    var t = bracket.x;
    for (var width = interval; width > NARROWEST; width *= 0.5) {
      t -= 0.25 * width * bracket.z * sign(alhazen_sweep(alhazen_glass_angles(plane, t), chords) - bracket.y);
    }
    sines += 2.0 * t / (1.0 + t * t);
  }
  return vec3f(f32(count), sines, 0.0);
}

fn paths_of(source: vec4f, observer: vec4f) -> vec3f {
  let origin = vec3f(0.0);
  let plane = alhazen_glass_plane(alhazen_end(source.xyz, origin, 1.0), alhazen_end(observer.xyz, origin, 1.0), source.w);
  if INTERVALS > 0u {
    return scanned(plane, u32(observer.w));
  }
  return solved(plane, u32(observer.w));
}

@compute @workgroup_size(64)
fn check(@builtin(global_invocation_id) invocation: vec3u) {
  results[invocation.x] = vec4f(paths_of(ends[2u * invocation.x], ends[2u * invocation.x + 1u]), 0.0);
}

// 4 solves for each load. Each round makes a new problem of the same case, which no compiler can hoist.
@compute @workgroup_size(64)
fn race(@builtin(global_invocation_id) invocation: vec3u) {
  let source = ends[2u * invocation.x];
  let observer = ends[2u * invocation.x + 1u];
  var total = vec3f(0.0);
  for (var round = 0.0; round < 4.0; round += 1.0) {
    total += paths_of(source + 1e-4 * round, observer + 1e-4 * round);
  }
  results[invocation.x] = vec4f(total, 0.0);
}
