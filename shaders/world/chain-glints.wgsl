// Glints by way of up to three spheres, or a shiny floor among them.

import { Chain, chain_onward, chain_solve } from '../optics/chain.wgsl';
import { Beam, beam_reflect, beam_travel } from '../optics/emission.wgsl';
import { alhazen_end } from '../optics/solver.wgsl';
import { bodies, census, FLOOR, NOTHING } from './bodies.wgsl';
import { camera, pixel_of, this_sample, touches_picture } from './camera.wgsl';
import { display } from './display.wgsl';
import { PAPER } from './features.wgsl';
import { floor_range, folded, ground, turned_over, UP } from './floor.wgsl';
import { Glint } from './glint.wgsl';
import { transmittance } from './haze.wgsl';
import { cone_share, image_radius, is_distant, Light, light_from, lights } from './lights.wgsl';
import { surface_at } from './materials.wgsl';
import { obstructed } from './rays.wgsl';
import { Leg } from './reflection.wgsl';
import { FAR, NEAREST } from './scale.wgsl';

// Sequences are numbered by length, from 1.
fn mirrors_of(sequence: u32) -> vec3u {
  let count = max(census.chain_mirrors, 1u);
  var rest = sequence;
  var order = 0u;
  for (var of_order = 1u; rest >= of_order && order < 3u; order++) {
    rest -= of_order;
    of_order *= select(count - 1u, count, order == 0u);
  }
  var mirrors = vec3u(NOTHING);
  var mirror = count - 1u;
  for (var k = 0u; k < order; k++) {
    // No mirror follows itself.
    let choices = max(select(count - 1u, count, k == 0u), 1u);
    mirror = (mirror + 1u + rest % choices) % count;
    rest /= choices;
    mirrors[k] = select(mirror, FLOOR, mirror == census.mirror_spheres);
  }
  return mirrors;
}

// A bounce off the floor is a straight line into the mirrored world, so only spheres need solving.
fn unfolded_chain(mirrors: vec3u, light: Light) -> Chain {
  var chain: Chain;
  var flipped = false;
  for (var k = 0u; k < 3u; k++) {
    let id = mirrors[k];
    flipped = flipped != (id == FLOOR);
    if id < FLOOR {
      chain.spheres[chain.count] = vec4f(folded(bodies[id].center, flipped), bodies[id].radius);
      chain.count++;
    }
  }
  chain.distant = is_distant(light);
  let direction = turned_over(light.source.xyz, flipped);
  chain.source = select(folded(light.source.xyz, flipped), direction, chain.distant);
  return chain;
}

// The irradiance is zero where the path does not exist, or is blocked or out of sight.
fn chain_glint(light_index: u32, mirrors: vec3u) -> Glint {
  let light = light_from(lights[light_index], this_sample.light_offset);
  var chain = unfolded_chain(mirrors, light);
  let first = chain.spheres[0];
  var clearance = alhazen_end(vec3f(0.0), first.xyz, first.w).clearance;
  if mirrors.x < FLOOR {
    clearance = bodies[mirrors.x].camera_clearance;
  }
  let gain = chain_solve(&chain, clearance, PAPER && display.use_paper != 0u);
  var irradiance = light.power * min(gain, 1.0 / (NEAREST * NEAREST));

  let pixel = pixel_of(chain_onward(&chain, 0u, vec3f(0.0)).xyz);
  var open = touches_picture(pixel) && any(irradiance > vec3f(0.0));

  // Walk the path in the real world, from the camera to the light.
  var here = vec3f(0.0);
  var leaving = NOTHING;
  var flipped = false;
  var passed = 0u;
  var beam = Beam(0.0, camera.pixel_size);
  var radius = 0.0;
  for (var k = 0u; open; k++) {
    let id = select(mirrors[min(k, 2u)], NOTHING, k == 3u);
    let onward = chain_onward(&chain, passed, folded(here, flipped));
    let direction = turned_over(onward.xyz, flipped);
    let to_floor = floor_range(here, direction);
    let to_goal = select(1.0 / max(onward.w, 1.0 / FAR), FAR, onward.w == 0.0);
    let range = min(to_floor, to_goal);
    open = (to_floor < to_goal) == (id == FLOOR) && !obstructed(here, Leg(direction, range), vec2u(leaving, id));
    irradiance *= transmittance(here, direction, range);
    if id == NOTHING {
      irradiance *= cone_share(light, direction);
      radius = image_radius(light, beam, range);
      break;
    }

    here += range * direction;
    beam = beam_travel(beam, range);
    var normal = UP;
    if id == FLOOR {
      here.y = ground.height;
      flipped = !flipped;
    } else {
      normal = turned_over(chain.normals[passed], flipped);
      beam = beam_reflect(beam, 1.0 / bodies[id].radius);
      passed++;
    }
    irradiance *= surface_at(id, here, normal, direction, beam.width).reflectance;
    leaving = id;
  }
  return Glint(select(vec3f(0.0), irradiance, open), light_index, mirrors, radius, pixel, 0u);
}
