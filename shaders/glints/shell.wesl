// Glints by way of one ring or bowl, of which there are up to four.

import package::glints::glint::{camera_receiver, Glint, irradiance_at_camera, WHOLE};
import package::lights::emitter::{emitter_point, image_radius};
import package::lights::lights::lights;
import package::lights::sampling::sample_connection;
import package::optics::cone::{cone_advance, cone_reflect, RayCone};
import package::scene::bodies::NOTHING;
import package::scene::camera::{camera, pixel_of, this_sample};
import package::scene::culling::all_bodies;
import package::shapes::shapes::shape_face;
import package::shapes::shell::{shell_connection, shell_roots};

fn shell_glint(light: u32, id: u32, root: u32) -> Glint {
  let emitter = emitter_point(lights[light].emitter, this_sample.light_offset);
  let eye = camera_receiver(id);
  let connection = shell_connection(id, emitter.source, eye, shell_roots(id, emitter.source, eye.point), root);
  let incident = sample_connection(emitter, connection, all_bodies(), NOTHING);
  let pixel = pixel_of(connection.point);
  let face = shape_face(id, connection.point, -connection.to_receiver.direction);
  let cone = cone_reflect(cone_advance(RayCone(0.0, camera.pixel_size), connection.to_receiver.range), face.curvature);
  let irradiance = irradiance_at_camera(incident, pixel);
  let size = image_radius(emitter, cone, connection.to_source.range);
  return Glint(irradiance, light, vec3u(id, NOTHING, NOTHING), size, pixel, 0u, 0u, WHOLE);
}
