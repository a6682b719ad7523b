// A path from an observer at the origin, by way of up to three spheres, to a source. It is the
// shortest path that touches each sphere in turn, so there is at most one. Closed-form sweeps find
// its neighbourhood, Newton's method finishes, and the same Hessian gives the flux.
// Twin: src/optics/chain.ts.

import package::optics::paper::paper_solve;
import package::optics::solver::{alhazen_end, alhazen_solve, ALHAZEN_TINY, AlhazenEnd};
import package::optics::vector::{perpendicular, unit};

const CHAIN_MAX_STEPS = 20u;
// The quadratic model holds for this many radians, and for this share of a leg between spheres.
const CHAIN_MAX_TURN = 0.4;
const CHAIN_MAX_STRETCH = 0.5;
// Errors in the law of reflection, in radians: good enough to stop at, and to call it a path.
const CHAIN_CONVERGED = 2e-5;
const CHAIN_ACCEPTED = 2e-3;

struct Chain {
  // A position, or a unit direction if `distant`.
  source: vec3f,
  distant: bool,
  count: u32,
  // Centre and radius, from the observer outwards, against the light.
  spheres: array<vec4f, 3>,
  points: array<vec3f, 3>,
  normals: array<vec3f, 3>,
}

struct ChainModel {
  // Newton's step for each point.
  steps: array<vec3f, 3>,
  // The worst error in the law of reflection; large if light would have to pass through a sphere.
  error: f32,
  // Irradiance at the observer for a unit source and unit reflectance.
  irradiance: f32,
}

fn chain_previous(chain: ptr<function, Chain>, k: u32) -> vec3f {
  return select((*chain).points[max(k, 1u) - 1u], vec3f(0.0), k == 0u);
}

// From `start` to what follows the first `passed` spheres: a unit direction and the inverse distance.
fn chain_onward(chain: ptr<function, Chain>, passed: u32, start: vec3f) -> vec4f {
  let last = passed == (*chain).count;
  let offset = select((*chain).points[min(passed, 2u)], (*chain).source, last) - start;
  let inverse_distance = 1.0 / (length(offset) + ALHAZEN_TINY);
  return select(vec4f(offset, 1.0) * inverse_distance, vec4f((*chain).source, 0.0), last && (*chain).distant);
}

fn chain_onward_end(chain: ptr<function, Chain>, k: u32) -> AlhazenEnd {
  let sphere = (*chain).spheres[k];
  let onward = chain_onward(chain, k + 1u, sphere.xyz);
  return AlhazenEnd(onward.xyz, 1.0 - sphere.w * onward.w);
}

fn chain_place(chain: ptr<function, Chain>, k: u32, normal: vec3f) {
  let sphere = (*chain).spheres[k];
  let unit_normal = unit(normal);
  (*chain).normals[k] = unit_normal;
  (*chain).points[k] = sphere.xyz + sphere.w * unit_normal;
}

// Solves each point in closed form, from its neighbours. Neighbouring points count as at least
// `lift` clear of the sphere, or they would trap each other in the crease where spheres meet.
fn chain_sweep(chain: ptr<function, Chain>, lift: f32) {
  for (var k = 0u; k < (*chain).count; k++) {
    let sphere = (*chain).spheres[k];
    var after = chain_onward_end(chain, k);
    var before = alhazen_end(chain_previous(chain, k), sphere.xyz, sphere.w);
    if k + 1u < (*chain).count {
      after.clearance = max(after.clearance, lift);
    }
    if k > 0u {
      before.clearance = max(before.clearance, lift);
    }
    chain_place(chain, k, alhazen_solve(after, before).normal);
  }
}

// The path length's block-tridiagonal Hessian in tangent coordinates, eliminated block by block.
fn chain_model(chain: ptr<function, Chain>) -> ChainModel {
  var frames: array<mat2x3f, 3>;
  var moves: array<vec2f, 3>;
  // Entry k ties point k to the one before it.
  var couplings: array<mat2x2f, 3>;
  var pivot_inverse: mat2x2f;
  var turn_before: mat2x3f;
  var move_before: vec2f;
  var model = ChainModel(array<vec3f, 3>(), 0.0, 1.0);
  for (var k = 0u; k < (*chain).count; k++) {
    let normal = (*chain).normals[k];
    let point = (*chain).points[k];
    let to_previous = chain_previous(chain, k) - point;
    let inverse_a = 1.0 / (length(to_previous) + ALHAZEN_TINY);
    let a = to_previous * inverse_a;
    let onward = chain_onward(chain, k + 1u, point);
    let b = onward.xyz;
    let cos_a = dot(a, normal);
    let cos_b = dot(b, normal);

    let apart = a - b - normal * (cos_a - cos_b);
    let oblique = length(apart) > 1.0;
    let t1 = select(perpendicular(normal), unit(apart), oblique);
    let t2 = cross(normal, t1);
    frames[k] = mat2x3f(t1, t2);
    var pull = vec2f(dot(a + b, t1), dot(a + b, t2));
    // At grazing incidence a + b cancels along t1. (a + b).(a - b) = 0 gives that part from the cosines.
    if oblique {
      pull.x = (cos_b + cos_a) * (cos_b - cos_a) / length(apart);
    }
    model.error = max(max(model.error, length(pull) + abs(cos_a - cos_b)), f32(min(cos_a, cos_b) <= 0.0));

    let turn_a = mat2x3f(cross(a, t1), cross(a, t2));
    let turn_b = mat2x3f(cross(b, t1), cross(b, t2));
    let bend = (abs(cos_a) + abs(cos_b)) / (*chain).spheres[k].w;
    let link = transpose(turn_before) * turn_a * inverse_a;
    let coupling = pivot_inverse * link;
    let pivot = transpose(turn_a) * turn_a * inverse_a + transpose(turn_b) * turn_b * onward.w
      + mat2x2f(bend, 0.0, 0.0, bend) - transpose(link) * coupling;
    // The floor keeps the inverse finite where rounding leaves the block singular.
    let size = abs(pivot[0].x) + abs(pivot[1].y) + ALHAZEN_TINY;
    let shape = pivot * (1.0 / size);
    let shape_determinant = max(determinant(shape), 1e-12);
    pivot_inverse = mat2x2f(shape[1].y, -shape[0].y, -shape[1].x, shape[0].x) * (1.0 / (size * shape_determinant));
    move_before = pivot_inverse * (pull - transpose(link) * move_before);
    moves[k] = move_before;
    couplings[k] = coupling;
    turn_before = turn_b;
    // No convex mirror concentrates light.
    let share = min(inverse_a / size, 1e9);
    model.irradiance = min(model.irradiance * abs(cos_a * cos_b) * share * share / shape_determinant, 1.0);
  }

  var coupled = vec2f(0.0);
  for (var k = i32((*chain).count) - 1; k >= 0; k--) {
    let shift = moves[k] - coupled;
    model.steps[k] = frames[k] * shift;
    coupled = couplings[k] * shift;
  }
  let last_leg = chain_onward(chain, (*chain).count, chain_previous(chain, (*chain).count));
  model.irradiance *= select(last_leg.w * last_leg.w, 1.0, (*chain).distant);
  return model;
}

fn chain_newton_step(chain: ptr<function, Chain>, model: ChainModel) {
  var steps = model.steps;
  var excess = 1.0;
  for (var k = 0u; k < (*chain).count; k++) {
    let before = max(k, 1u) - 1u;
    let leg = distance((*chain).points[k], (*chain).points[before]) + ALHAZEN_TINY;
    excess = max(excess, length(steps[k]) / (CHAIN_MAX_TURN * (*chain).spheres[k].w));
    excess = max(excess, distance(steps[k], steps[before]) / (CHAIN_MAX_STRETCH * leg));
  }
  for (var k = 0u; k < (*chain).count; k++) {
    chain_place(chain, k, (*chain).normals[k] + steps[k] / (excess * (*chain).spheres[k].w));
  }
}

// Solves the first point once more, from the observer's exact clearance. Close to a large sphere,
// center + radius * normal rounds by more than the point's distance, so the point is placed along
// the mirrored ray instead. Returns whether it is visible.
fn chain_anchor(chain: ptr<function, Chain>, clearance: f32, use_paper: bool) -> bool {
  let sphere = (*chain).spheres[0];
  let source = chain_onward_end(chain, 0u);
  let observer = AlhazenEnd(unit(-sphere.xyz), clearance);
  var solution = alhazen_solve(source, observer);
  if use_paper {
    solution = paper_solve(source, observer);
  }
  chain_place(chain, 0u, solution.normal);
  if clearance < 0.5 * source.clearance {
    let b = chain_onward(chain, 1u, (*chain).points[0]).xyz;
    let cosine = dot(b, (*chain).normals[0]);
    // The observer's power, (distance / radius)^2 - 1.
    let power = clearance * (2.0 - clearance) / ((1.0 - clearance) * (1.0 - clearance));
    let range = sphere.w * power / (sqrt(abs(cosine * cosine + power)) + abs(cosine) + ALHAZEN_TINY);
    (*chain).points[0] = reflect(b, (*chain).normals[0]) * range;
  }
  return solution.visible;
}

// Finds the points and normals of a chain of several spheres, and returns whether they make a path.
fn chain_search(chain: ptr<function, Chain>) -> bool {
  (*chain).points = array((*chain).spheres[0].xyz, (*chain).spheres[1].xyz, (*chain).spheres[2].xyz);
  var error = 0.0;
  var lift = 0.5;
  for (var step = 0u; step < CHAIN_MAX_STEPS && (*chain).count > 1u; step++) {
    chain_sweep(chain, lift);
    let model = chain_model(chain);
    error = model.error;
    if error < CHAIN_CONVERGED {
      break;
    }
    chain_newton_step(chain, model);
    lift *= 0.4;
  }
  return error < CHAIN_ACCEPTED;
}

// Completes a chain that has been searched, or has at most one sphere. Returns the irradiance at the observer, or 0 if
// there is no such path. `clearance` is the observer's over the first sphere. Other bodies are not considered.
fn chain_finish(chain: ptr<function, Chain>, clearance: f32, use_paper: bool) -> f32 {
  let seen = (*chain).count == 0u || chain_anchor(chain, clearance, use_paper);
  return select(0.0, chain_model(chain).irradiance, seen);
}
