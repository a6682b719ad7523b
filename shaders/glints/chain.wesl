// Glints by way of up to three spheres, or a shiny floor among them.

import package::glints::glint::{Eye, Glint, WHOLE};
import package::lights::emitter::{
  Emitter, emitter_falloff, emitter_image, emitter_point, glitter_share, image_radius, is_distant,
};
import package::lights::lights::lights;
import package::lights::shadows::visibility_along;
import package::materials::materials::{material_bsdf, material_roughness};
import package::media::haze::{haze_column, transmittance};
import package::optics::chain::{Chain, chain_finish, chain_onward, chain_search};
import package::optics::cone::{cone_advance, cone_reflect, RayCone};
import package::optics::solver::alhazen_end;
import package::scene::bodies::{bodies, FLOOR, NOTHING};
import package::scene::camera::{camera, pixel_from, this_sample, touches_picture};
import package::scene::limits::{FAR, NEAREST};
import package::scene::ray::Leg;
import package::shapes::floor::{floor_image, floor_image_direction, floor_intersect, ground, UP};

// All sequences of `order` reflections, in which no body follows itself.
struct ChainPaths {
  order: u32,
  // The bodies to choose from: the specular spheres, which have the ids below `spheres`, and then a shiny floor.
  spheres: u32,
  choices: u32,
}

// The bodies of sequence `index`, from the camera outwards.
fn chain_bodies(paths: ChainPaths, index: u32) -> vec3u {
  var body_ids = vec3u(NOTHING);
  var rest = index;
  var choice = paths.choices - 1u;
  for (var k = 0u; k < paths.order; k++) {
    let options = select(paths.choices - 1u, paths.choices, k == 0u);
    choice = (choice + 1u + rest % options) % paths.choices;
    rest /= options;
    body_ids[k] = select(choice, FLOOR, choice == paths.spheres);
  }
  return body_ids;
}

// A bounce off the floor is a straight line into the mirrored world, so only spheres need solving. The chain is
// relative to the eye.
fn unfolded_chain(body_ids: vec3u, emitter: Emitter, eye: vec3f) -> Chain {
  var chain: Chain;
  var mirrored = false;
  for (var k = 0u; k < 3u; k++) {
    let id = body_ids[k];
    mirrored = mirrored != (id == FLOOR);
    if id < FLOOR {
      chain.spheres[chain.count] = vec4f(floor_image(bodies[id].center, mirrored) - eye, bodies[id].radius);
      chain.count++;
    }
  }
  chain.distant = is_distant(emitter);
  chain.source = emitter_image(emitter, mirrored).source.xyz - emitter.source.w * eye;
  return chain;
}

// The eye's clearance over a sphere, from the camera's, without the cancellation of a new difference.
fn clearance_of(id: u32, eye: vec3f) -> f32 {
  @if(LENS) {
    let center = bodies[id].center;
    let rise = dot(eye, eye - 2.0 * center) / (length(center) + distance(center, eye));
    return (bodies[id].camera_clearance * length(center) + rise) / distance(center, eye);
  }
  @else return bodies[id].camera_clearance;
}

// A kernel for single reflections passes false for `is_long`, and so is compiled without the search.
fn chain_glint(light: u32, body_ids: vec3u, eye: Eye, is_long: bool) -> Glint {
  let emitter = emitter_point(lights[light].emitter, this_sample.light_offset);
  var chain = unfolded_chain(body_ids, emitter, eye.point);
  let first = chain.spheres[0];
  var clearance = alhazen_end(vec3f(0.0), first.xyz, first.w).clearance;
  if body_ids.x < FLOOR {
    clearance = clearance_of(body_ids.x, eye.point);
  }
  if is_long && !chain_search(&chain) {
    return Glint();
  }
  @if(PAPER) let gain = chain_finish(&chain, clearance, true);
  @else let gain = chain_finish(&chain, clearance, false);
  var irradiance = emitter.intensity * min(gain, 1.0 / (NEAREST * NEAREST));

  let pixel = pixel_from(eye.point, chain_onward(&chain, 0u, vec3f(0.0)).xyz);
  var open = touches_picture(pixel) && any(irradiance > vec3f(0.0));

  // Walk the path in the real world, from the camera to the light.
  var here = eye.point;
  var leaving = NOTHING;
  var mirrored = false;
  var passed = 0u;
  var cone = RayCone(0.0, camera.pixel_size);
  var radius = 0.0;
  for (var k = 0u; open; k++) {
    let id = select(body_ids[min(k, 2u)], NOTHING, k == 3u);
    let onward = chain_onward(&chain, passed, floor_image(here, mirrored) - eye.point);
    let direction = floor_image_direction(onward.xyz, mirrored);
    let to_floor = floor_intersect(here, direction);
    let to_goal = select(1.0 / max(onward.w, 1.0 / FAR), FAR, onward.w == 0.0);
    let range = min(to_floor, to_goal);
    if k > 0u || eye.is_center {
      irradiance *= visibility_along(here, Leg(direction, range), vec2u(leaving, id));
    }
    open = (to_floor < to_goal) == (id == FLOOR) && any(irradiance > vec3f(0.0));
    irradiance *= transmittance(haze_column(here, Leg(direction, range)));
    @if(ROUGH) if leaving != NOTHING {
      irradiance *= 1.0 - glitter_share(material_roughness(leaving), emitter, cone, range);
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
  // Neither a sphere nor the floor can be met twice, so the bokeh needs no range to tell where.
  return Glint(select(vec3f(0.0), irradiance, open), light, body_ids, radius, pixel, 0u, 0u, WHOLE, 0.0, vec2f(0.0));
}
