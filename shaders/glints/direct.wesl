// A light that the camera sees directly, drawn as a glint of no reflections.

import package::glints::glint::{Eye, Glint, WHOLE};
import package::lights::emitter::{emitter_falloff, emitter_point, image_radius, is_distant};
import package::lights::lights::lights;
import package::lights::shadows::visibility_along;
import package::media::haze::{haze_column, transmittance};
import package::optics::cone::RayCone;
import package::scene::bodies::NOTHING;
import package::scene::camera::{camera, pixel_from, this_sample, touches_picture};
import package::scene::ray::leg_to;
import package::shapes::floor::floor_intersect;

fn direct_glint(light: u32, eye: Eye) -> Glint {
  let emitter = emitter_point(lights[light].emitter, this_sample.light_offset);
  let leg = leg_to(emitter.source, eye.point);
  let pixel = pixel_from(eye.point, leg.direction);
  var open = vec3f(f32(touches_picture(pixel)));
  if eye.is_center {
    open *= visibility_along(eye.point, leg, vec2u(NOTHING));
    open *= f32(floor_intersect(eye.point, leg.direction) >= leg.range);
  }
  let inverse_square = select(1.0 / (leg.range * leg.range), 1.0, is_distant(emitter));
  let falloff = emitter_falloff(emitter, leg.direction) * inverse_square * open;
  let irradiance = emitter.intensity * falloff * transmittance(haze_column(eye.point, leg));
  let size = image_radius(emitter, RayCone(0.0, camera.pixel_size), leg.range);
  return Glint(irradiance, light, vec3u(NOTHING), size, pixel, 0u, 0u, WHOLE, leg.range, vec2f(0.0));
}
