// Glints by way of one ring or bowl, of which there are up to four.

import { Beam, beam_reflect, beam_travel } from '../optics/emission.wgsl';
import { mirrored_light } from './arrivals.wgsl';
import { bodies, census, NOTHING } from './bodies.wgsl';
import { camera, pixel_of, this_sample, touches_picture } from './camera.wgsl';
import { all_bodies } from './culling.wgsl';
import { Glint } from './glint.wgsl';
import { survival } from './haze.wgsl';
import { image_radius, light_from, lights, Pair } from './lights.wgsl';
import { Receiver } from './reflection.wgsl';
import { BRIGHTEST } from './scale.wgsl';
import { body_face } from './shapes.wgsl';
import { shell_reflection, shell_roots } from './shapes/shell.wgsl';

// The camera is taken as this wide, in radii of the mirror. So two glints that merge at a caustic
// brighten, but within bounds, and then fade out.
const APERTURE = 3e-5;

fn shell_glint(light_index: u32, id: u32, root: u32) -> Glint {
  let light = light_from(lights[light_index], this_sample.light_offset);
  let eye = Receiver(vec3f(0.0), NOTHING, APERTURE * bodies[id].radius, vec3f(0.0));
  let path = shell_reflection(id, shell_roots(id, light.source, eye.point), root, light.source, eye);
  let arrival = mirrored_light(light, Pair(id, all_bodies(), census.bodies, 1.0), path, eye);
  let pixel = pixel_of(path.point);
  let face = body_face(id, path.point, -path.to_receiver.direction);
  let beam = beam_reflect(beam_travel(Beam(0.0, camera.pixel_size), path.to_receiver.range), face.curvature);
  let arriving = min(arrival.irradiance, vec3f(BRIGHTEST)) * survival(arrival.column);
  let irradiance = select(vec3f(0.0), arriving, touches_picture(pixel));
  let size = image_radius(light, beam, path.to_source.range);
  return Glint(irradiance, light_index, vec3u(id, NOTHING, NOTHING), size, pixel, 0u);
}
