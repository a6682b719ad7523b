// What a material's fragment shader calls. The build puts "caustics_" before every name. Vectors are in world space.
//
// The costly loops in this folder repeat their test at their end. A GPU is indifferent, but a software adapter would
// run each body once more with every lane masked, and nested loops multiply that.

import package::optics::vector::{channel_sum, largest, unit};
import package::three::catcher::caught_light;
import package::three::environment::environment_light;
import package::three::glints::{glint_radiance, replaced_highlight};
import package::three::pairs::{light_of_pairs, Uptake};
import package::three::receiver::{highlight_weight, Surface};
import package::three::table::environment_intensity;

// A half-float target overflows at 65,504, and tone mapping makes NaN of the infinity.
const BRIGHTEST = 3e4;
// Where the balls leave a share of the environment in sight, at least this times that share of its light remains.
const LEAST_REMAINDER = 0.6;

fn bounded(light: vec3f) -> vec3f {
  return light * (BRIGHTEST / max(largest(light), BRIGHTEST));
}

// A node material can pass no struct, so a surface comes as a matrix. Its columns are the point and whether it receives
// shadows, the normal and the roughness, and the point's derivatives on the screen.
fn surface_of(columns: mat4x4f, to_viewer: vec3f) -> Surface {
  let normal = columns[1].xyz;
  // A GGX lobe turns a reflection by about twice its alpha, which is the square of the roughness.
  let width = 2.0 * columns[1].w * columns[1].w + 1e-3;
  let mirror_direction = reflect(-to_viewer, normal);
  return Surface(
    columns[0].xyz, normal, columns[2].xyz, columns[3].xyz, mirror_direction, width * width, columns[0].w == 1.0,
  );
}

// The pairs' light, for the material to shade. Shading each path would be costly, so they become one light, which gives
// the highlight of them all: its direction is column 0, and its colour column 1. Column 2 is the rest of the
// irradiance, for the diffuse part alone. A material may ignore area lights, and has its own environment intensity.
fn incident_light(columns: mat4x4f, to_viewer: vec3f, takes_area_lights: bool, sky_intensity: f32) -> mat3x3f {
  let surface = surface_of(columns, to_viewer);
  // A highlight that is narrower than a pixel would flicker as white specks, so it fades.
  let turn = 2.0 * max(length(dpdx(surface.normal)), length(dpdy(surface.normal)));
  let resolved = surface.highlight_width2 / (surface.highlight_width2 + turn * turn);
  let uptake = Uptake(f32(takes_area_lights), sky_intensity / environment_intensity(), false, 0.0);
  let light = light_of_pairs(surface, uptake);
  let sum = light.gathered;
  let direction = unit(unit(sum.heading / (channel_sum(sum.highlight) + 1e-30)) + 1e-6 * surface.normal);
  let shaded = resolved * min(sum.highlight / highlight_weight(surface, direction), sum.light);
  let color = bounded(shaded / max(dot(direction, surface.normal), 1e-6));
  return mat3x3f(direction, color, bounded(sum.light - shaded - light.hidden));
}

// Column 0 is the share that the balls leave of the environment's irradiance. Column 1 is what they add to it, and
// column 2 what they take from it.
fn environment_change(columns: mat4x4f, sky_intensity: f32) -> mat3x3f {
  let light = environment_light(surface_of(columns, vec3f()));
  let scale = sky_intensity / environment_intensity();
  return mat3x3f(1.0 - light.lost / (light.total + 1e-30), bounded(scale * light.gained), scale * light.lost);
}

// `irradiance` is three.js's own, from the environment. Older releases make it up to a third too low, so that a shadow
// could turn black.
fn changed_irradiance(irradiance: vec3f, change: mat3x3f) -> vec3f {
  let taken = min(change[2], irradiance * (1.0 - LEAST_REMAINDER * change[0]));
  return irradiance - taken + change[1];
}

fn caught(color: vec4f, opacity: f32, is_baked: bool, columns: mat4x4f) -> vec4f {
  let result = caught_light(color, opacity, is_baked, surface_of(columns, vec3f()));
  return vec4f(bounded(result.rgb), result.a);
}

fn highlight_share(point: vec3f, normal: vec3f, direction: vec3f) -> f32 {
  return 1.0 - replaced_highlight(point, normal, direction);
}

fn glints(point: vec3f, normal: vec3f, viewer: vec4f) -> vec3f {
  return bounded(glint_radiance(point, normal, viewer));
}
