// The ways by which a light reaches a point: straight, by way of a body, and by way of a shiny floor.

import { FLOOR, NOTHING } from './bodies.wgsl';
import { shadow_candidates } from './culling.wgsl';
import { floor_reflection, ground } from './floor.wgsl';
import { transmittance } from './haze.wgsl';
import { cone_share, is_distant, Light, Pair } from './lights.wgsl';
import { body_surface, coat_reflectance, materials, patterned, Surface } from './materials.wgsl';
import { blocked, obstructed } from './rays.wgsl';
import { Leg, leg_to, Receiver, Reflection } from './reflection.wgsl';
import { sphere_reflection } from './shapes/sphere.wgsl';

struct Arrival {
  // Back along the light.
  direction: vec3f,
  // Across the beam.
  irradiance: vec3f,
}

fn direct_light(light: Light, light_index: u32, receiver: Receiver) -> Arrival {
  let leg = leg_to(light.source, receiver.point);
  let share = cone_share(light, leg.direction) * select(1.0 / (leg.range * leg.range), 1.0, is_distant(light));
  let list = shadow_candidates(light_index, receiver.body, leg.direction);
  let lit = share > 0.0 && !blocked(list, receiver.point, leg, vec2u(receiver.body, NOTHING));
  let through = transmittance(receiver.point, leg.direction, leg.range);
  return Arrival(leg.direction, light.power * select(0.0, share, lit) * through);
}

// What a solved path delivers, short of the mirror's reflectance.
fn delivered(light: Light, path: Reflection, open: bool) -> vec3f {
  let share = select(0.0, cone_share(light, path.to_source.direction) * path.irradiance, open);
  let before = transmittance(path.point, path.to_source.direction, path.to_source.range);
  let after = transmittance(path.point, path.to_receiver.direction, path.to_receiver.range);
  return light.power * share * before * after;
}

fn mirrored_light(light: Light, pair: Pair, path: Reflection, receiver: Receiver) -> Arrival {
  let lit = path.exists & (path.point.y >= ground.height) & (cone_share(light, path.to_source.direction) > 0.0);
  let open = lit
    && !blocked(pair.between, path.point, path.to_source, vec2u(pair.mirror, NOTHING))
    && !obstructed(path.point, path.to_receiver, vec2u(pair.mirror, receiver.body));
  let reflectance = body_surface(pair.mirror, path.normal, path.cos_incidence).reflectance;
  return Arrival(-path.to_receiver.direction, delivered(light, path, open) * reflectance);
}

fn sphere_mirrored_light(light: Light, pair: Pair, receiver: Receiver) -> Arrival {
  var path = sphere_reflection(pair.mirror, light.source, receiver.point);
  path.exists &= pair.mirror != receiver.body;
  return mirrored_light(light, pair, path, receiver);
}

fn floor_mirrored_light(light: Light, receiver: Receiver) -> Arrival {
  let path = floor_reflection(light.source, receiver.point);
  let down = Leg(-path.to_receiver.direction, path.to_receiver.range);
  let open = path.exists && cone_share(light, path.to_source.direction) > 0.0
    && !obstructed(receiver.point, down, vec2u(receiver.body, FLOOR))
    && !obstructed(path.point, path.to_source, vec2u(FLOOR, NOTHING));
  let plain = Surface(materials[FLOOR].albedo, coat_reflectance(FLOOR, path.cos_incidence));
  let reflectance = patterned(plain, path.point, down.direction, 0.0).reflectance;
  return Arrival(down.direction, delivered(light, path, open) * reflectance);
}
