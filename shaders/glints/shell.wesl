// Glints by way of one ring or bowl, of which there are up to four.

import package::glints::glint::{Glint, WHOLE};
import package::lights::emitter::{emitter_point, image_radius};
import package::lights::lights::lights;
import package::lights::sampling::sample_connection;
import package::media::haze::transmittance;
import package::optics::cone::{cone_advance, cone_reflect, RayCone};
import package::scene::bodies::{bodies, NOTHING};
import package::scene::camera::{camera, pixel_of, this_sample, touches_picture};
import package::scene::culling::all_bodies;
import package::scene::interaction::Interaction;
import package::scene::limits::BRIGHTEST;
import package::shapes::shapes::shape_face;
import package::shapes::shell::{shell_connection, shell_roots};

// The camera's footprint, in radii of the mirror. Two glints that merge at a caustic then brighten within
// bounds, and fade out.
const APERTURE = 3e-5;

fn shell_glint(light: u32, id: u32, root: u32) -> Glint {
  let emitter = emitter_point(lights[light].emitter, this_sample.light_offset);
  var eye: Interaction;
  eye.body = NOTHING;
  eye.footprint.width = APERTURE * bodies[id].radius;
  let connection = shell_connection(id, emitter.source, eye, shell_roots(id, emitter.source, eye.point), root);
  let incident = sample_connection(emitter, connection, all_bodies(), NOTHING);
  let pixel = pixel_of(connection.point);
  let face = shape_face(id, connection.point, -connection.to_receiver.direction);
  let cone = cone_reflect(cone_advance(RayCone(0.0, camera.pixel_size), connection.to_receiver.range), face.curvature);
  let irradiance = min(incident.irradiance, vec3f(BRIGHTEST)) * transmittance(incident.column) * f32(touches_picture(pixel));
  let size = image_radius(emitter, cone, connection.to_source.range);
  return Glint(irradiance, light, vec3u(id, NOTHING, NOTHING), size, pixel, 0u, 0u, WHOLE);
}
