// At a glass ball a path branches: one ray is reflected, and one comes out after each chord, for each wavelength.
// All are followed, depth first, so glass has no noise. The reflection goes first, and the rest wait on a stack.

import package::integrator::interaction::Interaction;
import package::integrator::path::{MAX_SEGMENTS, PathState};
import package::lights::route::{continued, refracted_route, Route};
import package::materials::glass::{
  cos_refraction, D_LINE, glass_exit, glass_ior, glass_powers, glass_tint, glass_wavelengths, is_above_floor,
  widening_power,
};
import package::materials::materials::materials;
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

// The rays that are still to come out of one ball.
struct Fork {
  body: u32,
  // The normal where the path went in, and the ray's direction, cone, route and segment count there.
  normal: vec3f,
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

// Forks a path that has just been reflected at `at`, on glass. `cone` is the ray's as it arrived there.
fn fork_path(path: ptr<function, PathState>, at: Interaction, cone: RayCone) {
  // The last place on the stack is for a fork with a single ray, which leaves it again at once.
  let has_room = fork_count + 1u < MAX_FORKS;
  let reflects = has_room && largest((*path).throughput) > MIN_BRANCH * (*path).cutoff;
  let reflectance = select(0.0, at.bsdf.specular.x, reflects);
  (*path).throughput = at.throughput * reflectance;
  let inside = at.throughput * (1.0 - reflectance);
  // Dispersion is not worth three rays once the path has scattered.
  let disperses = has_room && (*path).rng.depth == 0u;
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

// Puts a path whose branch has ended on the next one.
fn next_branch(path: ptr<function, PathState>) {
  let top = fork_count - 1u;
  let fork = forks[top];
  let ball = bodies[fork.body];
  let glass = materials[fork.body].glass;
  let wavelength = firstTrailingBit(fork.wavelengths);
  let ior = glass_ior(glass, wavelength);
  let cos_incidence = saturate(-dot(fork.normal, fork.direction));
  let exit = glass_exit(fork.normal, fork.direction, ior, fork.chords);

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
  (*path).segments = fork.segments;
  (*path).roughness = 0.0;
  (*path).ended = fork.segments >= MAX_SEGMENTS || largest((*path).throughput) <= (*path).cutoff;
}
