// Where along a ray, and along its reflections, light is scattered towards the ray's start. The ray is
// followed to its end, and one of the matte points and stretches of haze on the way stands for them all.

import { beam_reflect, beam_travel } from '../optics/emission.wgsl';
import { Crossing, medium_column, medium_density, medium_turn } from '../optics/medium.wgsl';
import { largest } from '../optics/vector.wgsl';
import { NOTHING } from './bodies.wgsl';
import { enter, Lottery, tilted, winnings } from './dice.wgsl';
import { layers } from './display.wgsl';
import { HAZE, SIZED_LIGHTS } from './features.wgsl';
import { attenuation, has_haze, haze, haze_crossing } from './haze.wgsl';
import { lamps_radiance } from './lamps.wgsl';
import { base_of, surface_at } from './materials.wgsl';
import { FAINTEST, Hit, MAX_LEGS, next_hit, point_of, Ray } from './rays.wgsl';
import { body_face } from './shapes.wgsl';
import { sky_radiance } from './sky.wgsl';

struct Event {
  // As it arrives, with the event's albedo in `carried`. Until a point in haze is chosen, as it starts.
  ray: Ray,
  // NOTHING in haze, where there is a range instead of a normal.
  body: u32,
  normal: vec3f,
  range: f32,
  // A hash of the bodies that the ray met.
  route: u32,
}

struct Journey {
  chosen: Event,
  // The one that scatters most, which is the same for all dice.
  strongest: Event,
  // What all the events would scatter of an even light.
  albedo: vec3f,
  // The sky, and for a conventional tracer the lamps that it finds in mirrors.
  unscattered: vec3f,
}

fn total_of(color: vec3f) -> f32 {
  return color.r + color.g + color.b;
}

// How far along a crossing the column of haze reaches `goal`: Newton's method, kept within a bracket.
fn range_to_column(crossing: Crossing, goal: f32) -> f32 {
  var bracket = vec2f(crossing.start, crossing.end);
  var t = mix(bracket.x, bracket.y, saturate(goal / (medium_column(crossing, crossing.end) + 1e-30)));
  var excess = medium_column(crossing, t) - goal;
  for (var step = 0u; step < 24u && abs(excess) > 1e-3 * goal; step++) {
    bracket = select(vec2f(t, bracket.y), vec2f(bracket.x, t), excess > 0.0);
    let guess = t - excess / (medium_density(crossing, t) + 1e-12);
    t = select(0.5 * (bracket.x + bracket.y), guess, guess > bracket.x && guess < bracket.y);
    excess = medium_column(crossing, t) - goal;
  }
  return t;
}

// Moves a ray on to where it is scattered within `range`. Each channel's own law of distances is used in
// proportion to what it carries, so that their sum is kept, and no colour's weight can run away.
fn scattered_in_haze(ray: Ray, range: f32, dice: vec2f) -> Ray {
  let crossing = haze_crossing(ray.origin, ray.direction, range);
  let opacity = 1.0 - attenuation(crossing, range);
  let ticket = dice.y * total_of(ray.carried);
  let channel = u32(ticket >= ray.carried.r) + u32(ticket >= ray.carried.r + ray.carried.g);
  let column = -log(1.0 - dice.x * opacity[channel]) / (haze.extinction[channel] + 1e-20);
  let densities = haze.extinction * exp(-min(haze.extinction * column, vec3f(80.0))) / (opacity + 1e-12);
  let weights = ray.carried * densities;
  let t = range_to_column(crossing, column);
  let carried = weights / (total_of(weights) + 1e-37) * total_of(ray.carried);
  return Ray(ray.origin + t * ray.direction, ray.direction, beam_travel(ray.beam, t), carried);
}

fn consider(journey: ptr<function, Journey>, lottery: ptr<function, Lottery>, event: Event) {
  let importance = total_of(event.ray.carried);
  (*journey).albedo += event.ray.carried;
  if importance > total_of((*journey).strongest.ray.carried) {
    (*journey).strongest = event;
  }
  if enter(lottery, importance) {
    (*journey).chosen = event;
  }
}

// `first` is what the ray meets first. The chosen event carries nothing if there is none.
fn follow(start: Ray, first: Hit, dice: vec3f, sees_lamps: bool) -> Journey {
  var journey: Journey;
  var lottery = Lottery(dice.x, 0.0, 0.0);
  var ray = start;
  var hit = first;
  var route = 0u;
  let faintest = FAINTEST * largest(start.carried);
  for (var leg = 0u; ; leg++) {
    let crossing = haze_crossing(ray.origin, ray.direction, hit.range);
    if SIZED_LIGHTS && sees_lamps && leg > 0u {
      journey.unscattered += lamps_radiance(ray, hit.range, crossing, true);
    }
    if has_haze() {
      let through = attenuation(crossing, hit.range);
      let scattering = Ray(ray.origin, ray.direction, ray.beam, ray.carried * haze.albedo * (1.0 - through));
      consider(&journey, &lottery, Event(scattering, NOTHING, vec3f(0.0), hit.range, route));
      ray.carried *= through;
    }
    if hit.id == NOTHING {
      break;
    }

    let point = point_of(hit, ray.origin, ray.direction);
    let beam = beam_travel(ray.beam, hit.range);
    let face = body_face(hit.id, point, ray.direction);
    let surface = surface_at(hit.id, point, face.normal, ray.direction, beam.width);
    route = 31u * route + hit.id + 1u;
    let arriving = Ray(point, ray.direction, beam, ray.carried * base_of(surface));
    consider(&journey, &lottery, Event(arriving, hit.id, face.normal, 0.0, route));

    let onward = reflect(ray.direction, face.normal);
    ray = Ray(point, onward, beam_reflect(beam, face.curvature), ray.carried * surface.reflectance);
    if leg + 1u == MAX_LEGS || largest(ray.carried) <= faintest {
      break;
    }
    hit = next_hit(hit.id, ray.origin, ray.direction);
  }
  journey.unscattered += ray.carried * layers.ambient * sky_radiance(ray.direction);
  journey.chosen.ray.carried *= winnings(lottery);
  if has_haze() && journey.chosen.body == NOTHING {
    journey.chosen.ray = scattered_in_haze(journey.chosen.ray, journey.chosen.range, dice.yz);
  }
  return journey;
}

// A direction to look for the light that an event scatters, as likely as the event is to scatter it.
fn scattered_direction(event: Event, dice: vec2f) -> vec3f {
  var axis = event.normal;
  var cosine = sqrt(1.0 - dice.x);
  if HAZE && event.body == NOTHING {
    axis = event.ray.direction;
    cosine = medium_turn(dice.x, haze.anisotropy);
  }
  return tilted(axis, cosine, sqrt(abs(1.0 - cosine * cosine)), dice.y);
}
