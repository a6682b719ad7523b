// Glints by way of one specular connection whose receiver is the camera. A shiny floor may come before or after the
// body: the connection is then solved for the mirror image of the light, or of the camera.

import package::glints::glint::{Eye, Glint};
import package::lights::emitter::{Emitter, emitter_image, emitter_point, glitter_share, image_radius};
import package::lights::lights::lights;
import package::lights::sampling::sample_connection;
import package::lights::shadows::visibility_along;
import package::materials::connections::{connection_at, ConnectionQuery, solve_connections};
import package::materials::glass_connections::Blur;
import package::materials::materials::{material_bsdf, material_roughness};
import package::media::haze::{haze_column, transmittance};
import package::optics::cone::{cone_advance, cone_reflect, RayCone};
import package::scene::bodies::{bodies, FLOOR, NOTHING};
import package::scene::camera::{camera, pixel_from, this_sample, touches_picture};
import package::scene::culling::all_bodies;
import package::scene::limits::{BRIGHTEST, NEAREST};
import package::scene::ray::{Footprint, Leg, Ray, Receiver};
import package::shapes::floor::{floor_image, floor_image_direction, floor_intersect, UP};
import package::shapes::intersection::{Hit, hit_point};

// The camera's footprint, in radii of the body. Two glints that merge at a caustic then brighten within
// bounds, and fade out.
const APERTURE = 3e-5;

// The connections of one body, for one lobe and wavelength.
struct ConnectionPaths {
  body: u32,
  lobe: u32,
  wavelength: u32,
  role: u32,
  // 1 if the floor reflects the light before it meets the body, and 1 if it does so afterwards.
  floor_before: u32,
  floor_after: u32,
}

// The part of a leg that lies above the floor.
fn above_floor(start: vec3f, leg: Leg) -> Leg {
  return Leg(leg.direction, min(floor_intersect(start, leg.direction), leg.range));
}

// For a leg to a mirror image: the share of the light that the floor reflects, and that then gets along the rest of
// the leg. `cone` is the pixel's, at the body.
fn beyond_floor(start: vec3f, leg: Leg, emitter: Emitter, cone: RayCone, may_be_blocked: bool) -> vec3f {
  let range = floor_intersect(start, leg.direction);
  let point = hit_point(Ray(start, leg.direction, RayCone(), NOTHING), Hit(FLOOR, range));
  let rest = Leg(floor_image_direction(leg.direction, true), leg.range - range);
  if range >= leg.range {
    return vec3f(0.0);
  }
  var reflectance = material_bsdf(FLOOR, point, UP, leg.direction, cone.width).specular;
  if may_be_blocked {
    reflectance *= visibility_along(point, rest, vec2u(FLOOR, NOTHING));
  }
  @if(ROUGH) reflectance *= 1.0 - glitter_share(material_roughness(FLOOR), emitter, cone, leg.range);
  return reflectance * transmittance(haze_column(point, rest));
}

fn connection_glint(light: u32, paths: ConnectionPaths, k: u32, eye: Eye) -> Glint {
  let floor_before = paths.floor_before != 0u;
  let floor_after = paths.floor_after != 0u;
  let emitter = emitter_image(emitter_point(lights[light].emitter, this_sample.light_offset), floor_before);
  let aperture = Footprint(APERTURE * bodies[paths.body].radius, vec3f(0.0));
  let receiver = Receiver(floor_image(eye.point, floor_after), NOTHING, aperture);
  let query = ConnectionQuery(paths.body, paths.lobe, paths.wavelength, emitter.source, receiver, Blur());
  let found = solve_connections(query);
  if (found.mask & (1u << k)) == 0u {
    return Glint();
  }
  let connection = connection_at(query, found, k);

  var near_part = connection;
  near_part.to_source = above_floor(connection.entry, connection.to_source);
  near_part.to_receiver = above_floor(connection.exit, connection.to_receiver);
  // Off the lens's centre, the leg to the eye is only dimmed.
  var unblocked = near_part.to_receiver;
  unblocked.range *= f32(!eye.is_center && !floor_after);
  near_part.to_receiver.range = max(near_part.to_receiver.range - unblocked.range, NEAREST);
  let incident = sample_connection(emitter, near_part, all_bodies(), NOTHING);
  let column = incident.column + haze_column(connection.exit, unblocked);
  var irradiance = min(incident.irradiance, vec3f(BRIGHTEST)) * transmittance(column);

  // The pixel's cone, on its way out. Glass widens it at about one radius inside.
  let depth = select(0.0, bodies[paths.body].radius, connection.chords > 0u);
  let arriving = cone_advance(RayCone(0.0, camera.pixel_size), connection.to_receiver.range + depth);
  let leaving = cone_reflect(arriving, connection.curvature);
  let to_light = connection.to_source.range;
  @if(ROUGH) irradiance *= 1.0 - glitter_share(material_roughness(paths.body), emitter, leaving, to_light);
  var body_ids = vec3u(paths.body, NOTHING, NOTHING);
  @if(SHINY_FLOOR) {
    if floor_before {
      irradiance *= beyond_floor(connection.entry, connection.to_source, emitter, leaving, true);
      body_ids.y = FLOOR;
    }
    if floor_after {
      irradiance *= beyond_floor(connection.exit, connection.to_receiver, emitter, arriving, eye.is_center);
      body_ids = vec3u(FLOOR, body_ids.xy);
    }
  }
  let pixel = pixel_from(eye.point, floor_image_direction(-connection.to_receiver.direction, floor_after));
  let size = image_radius(emitter, leaving, to_light);
  irradiance *= f32(touches_picture(pixel));
  let range = connection.to_receiver.range;
  return Glint(irradiance, light, body_ids, size, pixel, 0u, connection.chords, paths.role, range, vec2f(0.0));
}
