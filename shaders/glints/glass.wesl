// Glints through one glass ball, by one to three chords.

import package::glints::glint::{camera_receiver, Glint, irradiance_at_camera, LISTED_ONLY, SPLATTED_ONLY, WHOLE};
import package::lights::emitter::{emitter_point, image_radius};
import package::lights::lights::lights;
import package::lights::refracted::{Blur, glass_ball, MAX_CONNECTION_CHORDS, sample_refraction};
import package::materials::glass::{cone_refract, D_LINE};
import package::materials::materials::materials;
import package::optics::cone::{cone_advance, RayCone};
import package::optics::refraction::{alhazen_glass_entry, alhazen_glass_path, alhazen_glass_roots};
import package::scene::bodies::{bodies, NOTHING};
import package::scene::camera::{camera, pixel_of, this_sample};
import package::scene::culling::all_bodies;

// For each light and ball: the solver's 8 slots, for each number of chords and each of 4 wavelengths.
const GLASS_PATHS = 96u;

fn glass_glint(light: u32, body: u32, number: u32) -> Glint {
  let slot = number % 8u;
  let chords = 1u + number / 8u % MAX_CONNECTION_CHORDS;
  let wavelength = number / (8u * MAX_CONNECTION_CHORDS);
  let disperses = materials[body].glass.dispersion > 0.0;
  let emitter = emitter_point(lights[light].emitter, this_sample.light_offset);
  let ball = glass_ball(body, wavelength, emitter.source, vec3f(0.0));
  let roots = alhazen_glass_roots(ball.plane, chords);
  if !ball.is_between || (roots.slots & (1u << slot)) == 0u || (wavelength != D_LINE && !disperses) {
    return Glint();
  }

  let radius = bodies[body].radius;
  let eye = camera_receiver(body);
  let path = alhazen_glass_path(ball.plane, roots, slot);
  let incident = sample_refraction(emitter, ball, path, all_bodies(), eye, Blur());
  let arriving = cone_advance(RayCone(0.0, camera.pixel_size), incident.leg.range);
  let cone = cone_refract(arriving, radius, path.cosines.x, 1.0 / ball.plane.ratios.w, chords);
  let entry = bodies[body].center + radius * alhazen_glass_entry(ball.plane, path).normal;

  var glint: Glint;
  glint.pixel = pixel_of(incident.leg.direction);
  glint.irradiance = irradiance_at_camera(incident, glint.pixel);
  glint.light = light;
  glint.mirrors = vec3u(body, NOTHING, NOTHING);
  glint.image_radius = image_radius(emitter, cone, distance(emitter.source.xyz, entry));
  glint.chords = chords;
  glint.role = select(WHOLE, select(SPLATTED_ONLY, LISTED_ONLY, wavelength == D_LINE), disperses);
  return glint;
}
