// Which light the picture holds, and how it is shown.

import package::optics::vector::pixel_noise;

struct Display {
  // The kinds of light in the picture, as a mask of integrator/kinds.wesl.
  kinds: u32,
  // 1 if the picture holds glints, and otherwise 0.
  glints: f32,
  exposure: f32,
  glare: f32,
  // Left of this column, Compare shows the kinds of light that a conventional ray tracer finds.
  split: f32,
  conventional_kinds: u32,
  // 1 if every glint is to be listed, as for a capture, and 0 if only those that show.
  lists_all_glints: u32,
  // 1 if glints are laid over the picture at the canvas's size, and 0 if they are added to its samples.
  overlays_glints: u32,
  // The most exposed radiance that one glint adds to an upscaled picture, over all its pixels.
  glint_ceiling: f32,
  // The number of bounces. It is 0 for a part of a preview that holds no indirect light.
  bounces: u32,
  // The first samples, up to this many, are also kept in the G-buffer.
  gbuffer_samples: u32,
}

@group(0) @binding(4) var<uniform> display: Display;

fn kinds_at(pixel: vec2u) -> u32 {
  return select(display.kinds, display.conventional_kinds, f32(pixel.x) + 0.5 < display.split);
}

// Narkowicz's 2016 fit to the ACES curve. A little of the mean in each channel lets a very bright
// colour burn out to white, as on film.
fn filmic(exposed: vec3f) -> vec3f {
  let x = mix(exposed, vec3f(exposed.r + exposed.g + exposed.b) / 3.0, 0.04);
  return saturate(x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14));
}

fn srgb(linear: vec3f) -> vec3f {
  return select(1.055 * pow(linear + 1e-9, vec3f(1.0 / 2.4)) - 0.055, 12.92 * linear, linear < vec3f(0.0031308));
}

// The radiance times the exposure, limited so that it fits f16.
fn exposed_radiance(radiance: vec3f) -> vec3f {
  return min(radiance, vec3f(1e4 / display.exposure)) * display.exposure;
}

fn display_color(exposed: vec3f) -> vec3f {
  return srgb(filmic(exposed));
}

fn tone_mapped(radiance: vec3f) -> vec3f {
  return display_color(exposed_radiance(radiance));
}

fn dithered(color: vec3f, pixel: vec2f) -> vec4f {
  return vec4f(color + (pixel_noise(pixel) - 0.5) / 255.0, 1.0);
}
