// Which light the picture holds, and how it is shown.

import package::optics::vector::pixel_noise;

// Each is 1 if the picture holds that light, and 0 if not.
struct Layers {
  direct: f32,
  // By way of one mirror or glass ball. For a layer of only one kind, the host lists only those pairs.
  connected: f32,
  glints: f32,
  // The sky, where a ray sees it.
  sky: f32,
  // The estimate of the sky's light on surfaces and haze. It is off with bounces, which trace that light.
  ambient: f32,
}

struct Display {
  exposure: f32,
  glare: f32,
  // Left of this column, draw only what a conventional ray tracer finds.
  split: f32,
  // 1 for the canvas and a PNG. 0 for a capture, which is plain radiance and shows no light directly.
  for_viewing: u32,
  // The most exposed radiance that one glint adds to a stretched picture, over all its pixels.
  glint_ceiling: f32,
  bounces: u32,
}

@group(0) @binding(3) var<uniform> layers: Layers;
@group(0) @binding(4) var<uniform> display: Display;

// Narkowicz's 2016 fit to the ACES curve. A little of the mean in each channel lets a very bright
// colour burn out to white, as on film.
fn filmic(exposed: vec3f) -> vec3f {
  let x = mix(exposed, vec3f(exposed.r + exposed.g + exposed.b) / 3.0, 0.04);
  return saturate(x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14));
}

fn srgb(linear: vec3f) -> vec3f {
  return select(1.055 * pow(linear + 1e-9, vec3f(1.0 / 2.4)) - 0.055, 12.92 * linear, linear < vec3f(0.0031308));
}

fn tone_mapped(radiance: vec3f) -> vec3f {
  return srgb(filmic(min(radiance, vec3f(1e4 / display.exposure)) * display.exposure));
}

fn dithered(color: vec3f, pixel: vec2f) -> vec4f {
  return vec4f(color + (pixel_noise(pixel) - 0.5) / 255.0, 1.0);
}
