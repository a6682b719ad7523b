// The ways by which a light reaches a point: straight, by way of a body, and by way of a shiny floor.

import { PI } from '../optics/vector.wgsl';
import { FLOOR, NOTHING } from './bodies.wgsl';
import { shadow_candidates } from './culling.wgsl';
import { tilted } from './dice.wgsl';
import { LAMPS } from './features.wgsl';
import { floor_reflection, ground } from './floor.wgsl';
import { haze_column } from './haze.wgsl';
import { cone_share, is_buried, is_distant, Light, Pair, point_of_light } from './lights.wgsl';
import { coat_reflectance, materials, patterned, reflects_at, Surface } from './materials.wgsl';
import { blocked, obstructed, reflection_blocked } from './rays.wgsl';
import { Leg, leg_to, Receiver, Reflection } from './reflection.wgsl';
import { NEAREST } from './scale.wgsl';
import { sphere_reflection } from './shapes/sphere.wgsl';

struct Arrival {
  // Back along the light.
  direction: vec3f,
  // Across the beam, before it is dimmed by the column of haze on its way.
  irradiance: vec3f,
  column: f32,
}

// The way to one point of a light, and what would arrive along it through clear air.
struct Shine {
  leg: Leg,
  irradiance: vec3f,
}

// From the light's centre. A receiver within a lamp is taken as on its surface.
fn lit_from_center(light: Light, point: vec3f) -> Shine {
  let leg = leg_to(light.source, point);
  var range = leg.range;
  if LAMPS {
    range = max(range, light.radius);
  }
  let falloff = select(1.0 / (range * range), 1.0, is_distant(light));
  return Shine(leg, light.power * (cone_share(light, leg.direction) * falloff));
}

// From a point of a lamp. Those points are chosen by their direction first, and so the nearer the more often,
// which leaves no 1 / r^2 to blow up where the lamp touches the receiver. Every chord of the lamp holds the
// same light, spread as the cosine of an even angle.
fn lit_from_lamp(light: Light, point: vec3f, normal: vec3f, dice: vec3f) -> Shine {
  let center = leg_to(light.source, point);
  // From within, half of all directions serve, since a chord then reaches behind the receiver too.
  let reach = max(center.range, light.radius);
  let sine2 = light.radius * light.radius / (reach * reach);
  let cos_rim = sqrt(abs(1.0 - sine2));
  let drop = dice.x * sine2 / (1.0 + cos_rim);
  let sine = sqrt(abs(drop * (2.0 - drop)));
  let half_chord = sqrt(abs(light.radius * light.radius - center.range * center.range * sine * sine));
  let middle = center.range * (1.0 - drop);
  let line = tilted(center.direction, 1.0 - drop, sine, dice.y);
  // A surface can see only one of the chord's two parts, so all its points are taken from that one.
  let ahead = acos(-saturate(middle / (half_chord + NEAREST))) / PI;
  let facing = dot(line, normal);
  let part = vec2f(select(0.0, ahead, facing < 0.0), select(1.0, ahead, facing > 0.0));
  let along = middle + half_chord * cos(PI * mix(part.x, part.y, dice.z));
  let direction = select(line, -line, along < 0.0);
  let range = abs(along);
  let share = 2.0 * abs(part.y - part.x) / ((1.0 + cos_rim) * reach * reach);
  let buried = is_buried(vec4f(point + range * direction, 1.0));
  return Shine(Leg(direction, range), light.power * select(share * cone_share(light, direction), 0.0, buried));
}

// `normal` is zero in haze.
fn lit_from(light: Light, point: vec3f, normal: vec3f, dice: vec3f) -> Shine {
  if LAMPS && light.radius > 0.0 && !is_distant(light) {
    return lit_from_lamp(light, point, normal, dice);
  }
  return lit_from_center(point_of_light(light, dice), point);
}

fn direct_light(light_index: u32, shine: Shine, receiver: Receiver) -> Arrival {
  let leg = shine.leg;
  let list = shadow_candidates(light_index, receiver.body, leg.direction);
  let lit = any(shine.irradiance > vec3f(0.0)) && !blocked(list, receiver.point, leg, vec2u(receiver.body, NOTHING));
  let column = haze_column(receiver.point, leg.direction, leg.range);
  return Arrival(leg.direction, select(vec3f(0.0), shine.irradiance, lit), column);
}

// What a solved path delivers, off a mirror of this reflectance.
fn delivered(light: Light, path: Reflection, reflectance: vec3f) -> Arrival {
  let share = cone_share(light, path.to_source.direction) * path.irradiance;
  let before = haze_column(path.point, path.to_source.direction, path.to_source.range);
  let after = haze_column(path.point, path.to_receiver.direction, path.to_receiver.range);
  return Arrival(-path.to_receiver.direction, light.power * share * reflectance, before + after);
}

fn mirrored_light(light: Light, pair: Pair, path: Reflection, receiver: Receiver) -> Arrival {
  let lit = path.exists & (path.point.y >= ground.height) & (cone_share(light, path.to_source.direction) > 0.0);
  if lit && reflects_at(pair.mirror, path.normal)
    && !reflection_blocked(pair, path.point, path.to_source, path.to_receiver, receiver.body) {
    return delivered(light, path, coat_reflectance(pair.mirror, path.cos_incidence) * pair.share);
  }
  return Arrival();
}

fn sphere_mirrored_light(light: Light, pair: Pair, receiver: Receiver) -> Arrival {
  var path = sphere_reflection(pair.mirror, light.source, receiver.point);
  path.exists &= pair.mirror != receiver.body;
  return mirrored_light(light, pair, path, receiver);
}

fn floor_mirrored_light(light: Light, receiver: Receiver) -> Arrival {
  let path = floor_reflection(light.source, receiver.point);
  let down = Leg(-path.to_receiver.direction, path.to_receiver.range);
  if path.exists && receiver.body != FLOOR && cone_share(light, path.to_source.direction) > 0.0
    && !obstructed(receiver.point, down, vec2u(receiver.body, FLOOR))
    && !obstructed(path.point, path.to_source, vec2u(FLOOR, NOTHING)) {
    let plain = Surface(materials[FLOOR].albedo, coat_reflectance(FLOOR, path.cos_incidence));
    return delivered(light, path, patterned(plain, path.point, down.direction, 0.0).reflectance);
  }
  return Arrival();
}
