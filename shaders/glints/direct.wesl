// A light that the camera sees directly, drawn as a glint of no reflections.

import package::glints::glint::{Glint, WHOLE};
import package::lights::emitter::{emitter_falloff, emitter_point, image_radius, is_distant};
import package::lights::lights::lights;
import package::media::haze::{haze_column, transmittance};
import package::optics::cone::RayCone;
import package::scene::bodies::NOTHING;
import package::scene::camera::{camera, pixel_of, this_sample, touches_picture};
import package::scene::ray::leg_to;
import package::shapes::floor::floor_intersect;
import package::shapes::intersection::occluded;

fn direct_glint(light: u32) -> Glint {
  let emitter = emitter_point(lights[light].emitter, this_sample.light_offset);
  let leg = leg_to(emitter.source, vec3f(0.0));
  let pixel = pixel_of(leg.direction);
  let is_open = floor_intersect(vec3f(0.0), leg.direction) >= leg.range && !occluded(vec3f(0.0), leg, vec2u(NOTHING));
  let inverse_square = select(1.0 / (leg.range * leg.range), 1.0, is_distant(emitter));
  let falloff = emitter_falloff(emitter, leg.direction) * inverse_square * f32(is_open && touches_picture(pixel));
  let irradiance = emitter.intensity * falloff * transmittance(haze_column(vec3f(0.0), leg));
  let size = image_radius(emitter, RayCone(0.0, camera.pixel_size), leg.range);
  return Glint(irradiance, light, vec3u(NOTHING), size, pixel, 0u, 0u, WHOLE);
}
