// What a path remembers of its specular events, so that its rays can draw the glints that no solver gives. The solved
// routes are those that src/render/world/glints.ts lists.

import package::optics::cone::{cone_advance, cone_reflect, RayCone};
import package::scene::bodies::{counts, FLOOR};
import package::scene::camera::camera;
import package::shapes::shapes::is_sphere;

// The kinds of event. Each is a digit of their sum, and the floor's reflection counts for nothing.
const OFF_SPHERE = 1u;
const THROUGH_GLASS = 16u;
const OFF_SHEET = 256u;
// A way through glass of more chords than the solver follows.
const UNSOLVED = 4096u;

// A light that is widened to the pixel's beam may show at most this many times too long, for each event.
const MOST_ELONGATION = 1.5;

struct Route {
  events: u32,
  // The pixel's cone, with the sign that takes it through the focus of a glass ball.
  beam: RayCone,
  // Likewise the cone from the lens's rim to the pixel's point in focus.
  @if(LENS) from_lens: RayCone,
}

fn start_route(cone: RayCone) -> Route {
  var route: Route;
  route.beam = cone;
  @if(LENS) route.from_lens = RayCone(camera.lens_radius, -camera.lens_radius * camera.inverse_focus);
  return route;
}

// The route, a range further on, after a surface of this curvature.
fn continued(before: Route, range: f32, curvature: f32) -> Route {
  var route = before;
  route.beam = cone_reflect(cone_advance(route.beam, range), curvature);
  @if(LENS) route.from_lens = cone_reflect(cone_advance(route.from_lens, range), curvature);
  return route;
}

// The radius in pixels by which the lens blurs what lies at this range.
fn defocus_at(route: Route, range: f32) -> f32 {
  let pixel = abs(cone_advance(route.beam, range).width) + 1e-20;
  @if(LENS) return min(abs(cone_advance(route.from_lens, range).width) / pixel, 1e4);
  @else return 0.0;
}

// A round cone cannot follow astigmatism, so it takes one power for the surface's two. Their geometric mean keeps the
// beam's area. Near a ball's rim that would draw a light out into a streak, so there it keeps near the weaker.
fn beam_power(powers: vec2f) -> f32 {
  let weaker = min(abs(powers.x), abs(powers.y));
  return sign(powers.y) * min(sqrt(abs(powers.x * powers.y)), MOST_ELONGATION * weaker);
}

fn reflected_route(route: Route, body: u32, range: f32, curvature: f32, cos_incidence: f32) -> Route {
  let cosine = max(cos_incidence, 0.05);
  var onward = continued(route, range, curvature * beam_power(vec2f(cosine, 1.0 / cosine)));
  onward.events += select(select(OFF_SHEET, OFF_SPHERE, is_sphere(body)), 0u, body == FLOOR);
  return onward;
}

// A ball acts as a thin lens at its centre.
fn refracted_route(route: Route, radius: f32, powers: vec2f, is_solved: bool) -> Route {
  var onward = continued(continued(route, radius, -beam_power(powers) / radius), radius, 0.0);
  onward.events += select(UNSOLVED, THROUGH_GLASS, is_solved);
  return onward;
}

// Does a solver give the glint at the end of a route of `length` events? It does after any one body, and along short
// chains of the floor and either spheres or one glass ball.
fn has_solver(route: Route, length: u32) -> bool {
  let is_chain = length <= counts.longest_chain && route.events <= THROUGH_GLASS;
  return is_chain || (length <= 1u && route.events < UNSOLVED);
}
