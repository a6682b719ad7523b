// At a glass ball a path branches: one ray is reflected, and one comes out after each chord, for each wavelength.
// At a film one is reflected, and one goes straight on. All are followed, depth first, so neither has any noise. The
// reflection goes first, and the rest wait on a stack.

import package::integrator::interaction::Interaction;
import package::integrator::path::{MAX_SEGMENTS, PathState};
import package::lights::route::{continued, refracted_route, Route};
import package::materials::glass::{
  cos_refraction, D_LINE, glass_exit, glass_ior, glass_powers, glass_tint, glass_wavelengths, is_above_floor,
  widening_power,
};
import package::materials::materials::{material_is_film, materials};
import package::optics::cone::{cone_advance, cone_reflect, RayCone};
import package::optics::glass_paths::MAX_CONNECTION_CHORDS;
import package::optics::vector::largest;
import package::scene::bodies::bodies;
import package::scene::ray::Ray;

const MAX_FORKS = 4u;
const MAX_RAY_CHORDS = 4u;
// A reflection is followed only if it carries this many times the path's cutoff. Otherwise its light stays with
// the refracted ray, so that none is lost.
const MIN_BRANCH = 5.0;

// The rays that are still to come out of one ball, or the one that is to go on through a film.
struct Fork {
  body: u32,
  // The normal where the path went into the ball, or its point on the film.
  place: vec3f,
  // The ray's direction, cone, route and segment count there.
  direction: vec3f,
  cone: RayCone,
  route: Route,
  segments: u32,
  // The throughput just inside, and the share that the surface reflects each time.
  throughput: vec3f,
  reflectance: f32,
  // A bit for each wavelength that is not finished, and the chords of the first one's next ray.
  wavelengths: u32,
  chords: u32,
}

// An invocation walks one path at a time, and each to its end, so they can share one stack.
var<private> forks: array<Fork, MAX_FORKS>;
var<private> fork_count: u32;

// The last place on the stack is for a fork with a single ray, which leaves it again at once.
fn has_room() -> bool {
  return fork_count + 1u < MAX_FORKS;
}

fn is_reflection_followed(path: ptr<function, PathState>) -> bool {
  return has_room() && largest((*path).throughput) > MIN_BRANCH * (*path).cutoff;
}

// Forks a path that has just been reflected at `at`, on a film. Passing through that is no specular event.
fn fork_at_film(path: ptr<function, PathState>, at: Interaction, cone: RayCone) {
  let reflected = select(vec3f(0.0), (*path).throughput, is_reflection_followed(path));
  let passed = at.throughput * (1.0 - at.bsdf.specular) * materials[at.receiver.body].film.tint;
  let onward = passed + (*path).throughput - reflected;
  (*path).throughput = reflected;
  let route = continued((*path).route, (*path).hit.range, 0.0);
  let segments = (*path).segments;
  let body = at.receiver.body;
  forks[fork_count] = Fork(body, at.receiver.point, at.direction, cone, route, segments, onward, 0.0, 0u, 0u);
  fork_count++;
}

// Forks a path that has just been reflected at `at`, on glass. `cone` is the ray's as it arrived there.
fn fork_path(path: ptr<function, PathState>, at: Interaction, cone: RayCone) {
  let reflects = is_reflection_followed(path);
  let reflectance = select(0.0, at.bsdf.specular.x, reflects);
  (*path).throughput = at.throughput * reflectance;
  let inside = at.throughput * (1.0 - reflectance);
  // Dispersion is not worth three rays once the path has scattered.
  let disperses = has_room() && (*path).rng.depth == 0u;
  let wavelengths = glass_wavelengths(materials[at.receiver.body].glass, inside);
  if wavelengths != 0u {
    let taken = select(1u << D_LINE, wavelengths, disperses);
    let segments = (*path).segments + 1u;
    let body = at.receiver.body;
    let route = continued((*path).route, (*path).hit.range, 0.0);
    forks[fork_count] = Fork(body, at.bsdf.normal, at.direction, cone, route, segments, inside, reflectance, taken, 1u);
    fork_count++;
  }
}

fn has_branch() -> bool {
  return fork_count > 0u;
}

// Aims the path along the next ray out of the ball on top of the stack.
fn leave_glass(path: ptr<function, PathState>) {
  let top = fork_count - 1u;
  let fork = forks[top];
  let ball = bodies[fork.body];
  let glass = materials[fork.body].glass;
  let wavelength = firstTrailingBit(fork.wavelengths);
  let ior = glass_ior(glass, wavelength);
  let cos_incidence = saturate(-dot(fork.place, fork.direction));
  let exit = glass_exit(fork.place, fork.direction, ior, fork.chords);

  let reflections = pow(fork.reflectance + 1e-9, f32(fork.chords - 1u));
  let tint = glass_tint(glass, wavelength, f32(fork.chords) * cos_refraction(cos_incidence, ior));
  let is_clear = is_above_floor(ball.center, ball.radius, exit.lowest);
  let arriving = fork.throughput * tint * select(0.0, reflections, is_clear);
  let is_last = fork.chords == MAX_RAY_CHORDS || largest(arriving) * fork.reflectance <= MIN_BRANCH * (*path).cutoff;

  let wavelengths = select(fork.wavelengths, fork.wavelengths & (fork.wavelengths - 1u), is_last);
  forks[top].wavelengths = wavelengths;
  forks[top].chords = select(fork.chords + 1u, 1u, is_last);
  fork_count -= u32(wavelengths == 0u);

  let powers = glass_powers(cos_incidence, ior, fork.chords);
  let cone = cone_reflect(cone_advance(fork.cone, ball.radius), widening_power(powers) / ball.radius);
  (*path).route = refracted_route(fork.route, ball.radius, powers, fork.chords <= MAX_CONNECTION_CHORDS);
  (*path).ray = Ray(ball.center + ball.radius * exit.normal, exit.direction, cone, fork.body);
  (*path).throughput = arriving * select(1.0 - fork.reflectance, 1.0, is_last);
}

// Puts a path whose branch has ended on the next one.
fn next_branch(path: ptr<function, PathState>) {
  let fork = forks[fork_count - 1u];
  if material_is_film(fork.body) {
    (*path).ray = Ray(fork.place, fork.direction, fork.cone, fork.body);
    (*path).route = fork.route;
    (*path).throughput = fork.throughput;
    fork_count--;
  } else {
    @if(GLASS) leave_glass(path);
  }
  (*path).segments = fork.segments;
  (*path).roughness = 0.0;
  (*path).ended = fork.segments >= MAX_SEGMENTS || largest((*path).throughput) <= (*path).cutoff;
}
