// The light at a scattering event of a bounced path. It is the sum of scattering.wgsl, in the same closed
// forms, but one light and one pair of light and mirror are chosen by importance to stand for all.

import { largest } from '../optics/vector.wgsl';
import { direct_light, floor_mirrored_light, lit_from, sphere_mirrored_light } from './arrivals.wgsl';
import { census, is_shell, MOST_BODIES, NOTHING } from './bodies.wgsl';
import { this_sample } from './camera.wgsl';
import { enter, Lottery, winnings } from './dice.wgsl';
import { Event } from './events.wgsl';
import { has_shiny_floor } from './floor.wgsl';
import { cone_share, is_distant, Light, lights, MOST_LIGHTS, pair_at, point_of_light } from './lights.wgsl';
import { leg_to, Receiver } from './reflection.wgsl';
import { BRIGHTEST } from './scale.wgsl';
import { is_in_haze, normal_of, scattered, scattered_by_roots, Station } from './station.wgsl';

// At most this many pairs are looked at, evenly through the list, so the cost does not grow with it.
const PAIRS_WEIGHED = 8u;

// What is known of a pair without solving it.
struct Prospect {
  // The ball that holds the mirror.
  center: vec3f,
  radius: f32,
  light: u32,
  // About how much light the mirror catches, relative to the pair with most.
  flux: f32,
}

@group(0) @binding(21) var<storage> prospects: array<Prospect, MOST_LIGHTS * MOST_BODIES>;

fn light_importance(at: Station, light: Light) -> f32 {
  let leg = leg_to(light.source, at.receiver.point);
  let facing = select(saturate(dot(leg.direction, at.axis)), 1.0, is_in_haze(at)) * cone_share(light, leg.direction);
  let falloff = select(1.0 / (leg.range * leg.range + light.radius * light.radius), 1.0, is_distant(light));
  // The rim of a sized light may shine where its centre does not.
  return min(largest(light.power) * falloff, BRIGHTEST) * (facing + select(0.0, 0.05, light.radius > 0.0));
}

fn chosen_direct(at: Station, ticket: f32, on_light: vec3f) -> vec3f {
  var lottery = Lottery(ticket, 0.0, 0.0);
  var chosen = 0u;
  for (var index = 0u; index < census.lights; index++) {
    chosen = select(chosen, index, enter(&lottery, light_importance(at, lights[index])));
  }
  let shine = lit_from(lights[chosen], at.receiver.point, normal_of(at), on_light);
  return winnings(lottery) * scattered(at, direct_light(chosen, shine, at.receiver));
}

fn chosen_mirrored(at: Station, tickets: vec2f, on_light: vec3f) -> vec3f {
  let weighed = min(census.pairs, PAIRS_WEIGHED);
  let stride = f32(census.pairs) / f32(max(weighed, 1u));
  var lottery = Lottery(tickets.x, 0.0, 0.0);
  var chosen = 0u;
  for (var n = 0u; n < weighed; n++) {
    let index = min(u32((f32(n) + tickets.y) * stride), census.pairs - 1u);
    let offset = prospects[index].center - at.receiver.point;
    let importance = prospects[index].flux / (dot(offset, offset) + prospects[index].radius * prospects[index].radius);
    chosen = select(chosen, index, enter(&lottery, importance));
  }
  let pair = pair_at(chosen);
  let light = point_of_light(lights[prospects[chosen].light], on_light);
  if is_shell(pair.mirror) {
    return stride * winnings(lottery) * scattered_by_roots(at, light, pair);
  }
  return stride * winnings(lottery) * scattered(at, sphere_mirrored_light(light, pair, at.receiver));
}

// For an albedo of 1. `mirrored` says whether to include light by way of mirrors.
fn chosen_light(event: Event, tickets: vec4f, on_light: vec3f, mirrored: bool) -> vec3f {
  let receiver = Receiver(event.ray.origin, event.body, this_sample.spacing * event.ray.beam.width, vec3f(0.0));
  let at = Station(receiver, select(event.normal, event.ray.direction, event.body == NOTHING), vec3f(1.0), 0.0);

  var radiance = chosen_direct(at, tickets.x, on_light);
  if mirrored {
    radiance += chosen_mirrored(at, tickets.yz, on_light);
    if has_shiny_floor() && census.lights > 0u {
      let light = point_of_light(lights[u32(tickets.z * f32(census.lights))], on_light);
      radiance += f32(census.lights) * scattered(at, floor_mirrored_light(light, receiver));
    }
  }
  return min(radiance, vec3f(BRIGHTEST));
}
