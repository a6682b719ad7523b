// Glints by way of up to three spheres, or a shiny floor among them.

import package::glints::glint::{Glint, WHOLE};
import package::integrator::glitter::glitter_share;
import package::lights::emitter::{Emitter, emitter_falloff, emitter_point, image_radius, is_distant};
import package::lights::lights::lights;
import package::materials::materials::{material_bsdf, materials};
import package::media::haze::{haze_column, transmittance};
import package::optics::chain::{Chain, chain_onward, chain_solve};
import package::optics::cone::{cone_advance, cone_reflect, RayCone};
import package::optics::solver::alhazen_end;
import package::scene::bodies::{bodies, counts, FLOOR, NOTHING};
import package::scene::camera::{camera, pixel_of, this_sample, touches_picture};
import package::scene::limits::{FAR, NEAREST};
import package::scene::rays::occluded;
import package::shapes::connection::Leg;
import package::shapes::floor::{floor_image, floor_image_direction, floor_intersect, ground, UP};

// The mirrors of a sequence, from the camera outwards. Sequences are numbered from 1, the shortest first.
fn mirrors_of(sequence: u32) -> vec3u {
  let count = max(counts.chain_mirrors, 1u);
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
    mirrors[k] = select(mirror, FLOOR, mirror == counts.mirror_spheres);
  }
  return mirrors;
}

// A bounce off the floor is a straight line into the mirrored world, so only spheres need solving.
fn unfolded_chain(mirrors: vec3u, emitter: Emitter) -> Chain {
  var chain: Chain;
  var mirrored = false;
  for (var k = 0u; k < 3u; k++) {
    let id = mirrors[k];
    mirrored = mirrored != (id == FLOOR);
    if id < FLOOR {
      chain.spheres[chain.count] = vec4f(floor_image(bodies[id].center, mirrored), bodies[id].radius);
      chain.count++;
    }
  }
  chain.distant = is_distant(emitter);
  let direction = floor_image_direction(emitter.source.xyz, mirrored);
  chain.source = select(floor_image(emitter.source.xyz, mirrored), direction, chain.distant);
  return chain;
}

// The irradiance is zero where the path does not exist, or is blocked or out of sight.
fn chain_glint(light: u32, mirrors: vec3u) -> Glint {
  let emitter = emitter_point(lights[light].emitter, this_sample.light_offset);
  var chain = unfolded_chain(mirrors, emitter);
  let first = chain.spheres[0];
  var clearance = alhazen_end(vec3f(0.0), first.xyz, first.w).clearance;
  if mirrors.x < FLOOR {
    clearance = bodies[mirrors.x].camera_clearance;
  }
  @if(PAPER) let gain = chain_solve(&chain, clearance, true);
  @else let gain = chain_solve(&chain, clearance, false);
  var irradiance = emitter.intensity * min(gain, 1.0 / (NEAREST * NEAREST));

  let pixel = pixel_of(chain_onward(&chain, 0u, vec3f(0.0)).xyz);
  var open = touches_picture(pixel) && any(irradiance > vec3f(0.0));

  // Walk the path in the real world, from the camera to the light.
  var here = vec3f(0.0);
  var leaving = NOTHING;
  var mirrored = false;
  var passed = 0u;
  var cone = RayCone(0.0, camera.pixel_size);
  var radius = 0.0;
  for (var k = 0u; open; k++) {
    let id = select(mirrors[min(k, 2u)], NOTHING, k == 3u);
    let onward = chain_onward(&chain, passed, floor_image(here, mirrored));
    let direction = floor_image_direction(onward.xyz, mirrored);
    let to_floor = floor_intersect(here, direction);
    let to_goal = select(1.0 / max(onward.w, 1.0 / FAR), FAR, onward.w == 0.0);
    let range = min(to_floor, to_goal);
    open = (to_floor < to_goal) == (id == FLOOR) && !occluded(here, Leg(direction, range), vec2u(leaving, id));
    irradiance *= transmittance(haze_column(here, Leg(direction, range)));
    @if(WAVES) if leaving != NOTHING {
      irradiance *= 1.0 - glitter_share(materials[leaving].waves.sigma, emitter, cone, range);
    }
    if id == NOTHING {
      irradiance *= emitter_falloff(emitter, direction);
      radius = image_radius(emitter, cone, range);
      break;
    }

    here += range * direction;
    cone = cone_advance(cone, range);
    var normal = UP;
    if id == FLOOR {
      here.y = ground.height;
      mirrored = !mirrored;
    } else {
      normal = floor_image_direction(chain.normals[passed], mirrored);
      cone = cone_reflect(cone, 1.0 / bodies[id].radius);
      passed++;
    }
    irradiance *= material_bsdf(id, here, normal, direction, cone.width).specular;
    leaving = id;
  }
  return Glint(select(vec3f(0.0), irradiance, open), light, mirrors, radius, pixel, 0u, 0u, WHOLE);
}
