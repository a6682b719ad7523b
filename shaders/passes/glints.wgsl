// The glints pass: one invocation for each light and sequence of mirrors. It solves that path for the
// camera, and checks every leg.

import { Beam } from '../optics/emission.wgsl';
import { largest } from '../optics/vector.wgsl';
import { census, NOTHING } from '../world/bodies.wgsl';
import { camera, pixel_of, this_sample, touches_picture } from '../world/camera.wgsl';
import { chain_glint, mirrors_of } from '../world/chain-glints.wgsl';
import { display } from '../world/display.wgsl';
import { SHELLS, SHINY_FLOOR, SPHERES } from '../world/features.wgsl';
import { floor_range } from '../world/floor.wgsl';
import {
  batch, glare_strength, Glint, leftmost_column, overlaid_radiance, solved, solved_bits,
} from '../world/glint.wgsl';
import { transmittance } from '../world/haze.wgsl';
import { cone_share, image_radius, is_distant, light_from, lights } from '../world/lights.wgsl';
import { obstructed } from '../world/rays.wgsl';
import { leg_to } from '../world/reflection.wgsl';
import { shell_glint } from '../world/shell-glints.wgsl';

const GLINT_WORKGROUP = 64u;

// A capture lists every glint in the picture. The eye needs only those that the glare pass draws.
fn worth_listing(glint: Glint) -> bool {
  let in_picture = glint.pixel.x >= leftmost_column(glint) && glint.pixel.y >= 0.0 && all(glint.pixel <= camera.size);
  let shows = glare_strength(glint) > 0.0 || largest(overlaid_radiance(glint)) * display.exposure > 0.01;
  return in_picture && (shows || display.for_eye == 0u);
}

fn direct_glint(index: u32) -> Glint {
  let light = light_from(lights[index], this_sample.light_offset);
  let leg = leg_to(light.source, vec3f(0.0));
  let pixel = pixel_of(leg.direction);
  let is_open = floor_range(vec3f(0.0), leg.direction) >= leg.range && !obstructed(vec3f(0.0), leg, vec2u(NOTHING));
  let falloff = cone_share(light, leg.direction) * select(1.0 / (leg.range * leg.range), 1.0, is_distant(light));
  let arriving = light.power * falloff * transmittance(vec3f(0.0), leg.direction, leg.range);
  let size = image_radius(light, Beam(0.0, camera.pixel_size), leg.range);
  return Glint(select(vec3f(0.0), arriving, is_open && touches_picture(pixel)), index, vec3u(NOTHING), size, pixel, 0u);
}

// Ways are numbered: none, which is the light seen directly; four roots for each shell; then the chains.
fn glint_by(light: u32, way: u32) -> Glint {
  if way == 0u {
    return direct_glint(light);
  }
  let roots = 4u * census.mirror_shells;
  if SHELLS && way <= roots {
    return shell_glint(light, census.mirror_spheres + (way - 1u) / 4u, (way - 1u) % 4u);
  }
  if SPHERES || SHINY_FLOOR {
    return chain_glint(light, mirrors_of(way - roots));
  }
  return Glint();
}

@compute @workgroup_size(GLINT_WORKGROUP)
fn find_glints(@builtin(global_invocation_id) invocation: vec3u) {
  let slot = invocation.x;
  if slot >= batch.paths {
    return;
  }
  let path = batch.first_path + slot;
  var glint = glint_by(path % census.lights, path / census.lights);
  if any(glint.irradiance > vec3f(0.0)) {
    glint.to_list = u32(worth_listing(glint));
    solved[slot] = glint;
    atomicOr(&solved_bits[slot / 32u], 1u << (slot % 32u));
  }
}
