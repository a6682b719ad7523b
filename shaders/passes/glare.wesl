// The glare pass: a halo and a four-pointed star over each bright glint. It is laid on the finished
// picture as a cue to brightness that a display cannot show, and is no part of the radiance. On an
// upscaled picture it draws the glint itself too, so that the glint stays sharp.

import package::film::display::tone_mapped;
import package::film::glints::{GLARE_HEIGHT, glare_strength, glare_width, overlaid_radiance, point_radiance};
import package::glints::glint::Glint;
import package::optics::vector::{largest, pixel_noise};
import package::scene::camera::camera;

@group(0) @binding(17) var<storage> listed: array<Glint>;

struct Sprite {
  @builtin(position) position: vec4f,
  // The offset from the glint, in units of its glare's width.
  @location(0) offset: vec2f,
  @location(1) @interpolate(flat) color: vec3f,
  @location(2) @interpolate(flat) extent: f32,
  @location(3) @interpolate(flat) width: f32,
  // The glint's place, in pixels of the canvas.
  @location(4) @interpolate(flat) center: vec2f,
  @location(5) @interpolate(flat) core: vec3f,
}

@vertex
fn place(@builtin(vertex_index) corner: u32, @builtin(instance_index) index: u32) -> Sprite {
  let glint = listed[index];
  let strength = glare_strength(glint);
  let width = glare_width(glint);
  let extent = 16.0 * sqrt(strength) / sqrt(sqrt(width)) + 1e-3;
  let size = camera.size * camera.upscale;
  let scale = width * size.y / GLARE_HEIGHT;
  let center = glint.pixel * camera.upscale;
  let offset = max(extent, 1.5 / scale) * (2.0 * vec2f(f32(corner & 1u), f32(corner >> 1u)) - 1.0);
  let position = vec4f((2.0 * (center + offset * scale) / size - 1.0) * vec2f(1.0, -1.0), 0.0, 1.0);
  let hue = glint.irradiance / (largest(glint.irradiance) + 1e-30);
  let color = strength * mix(hue, vec3f(1.0), 0.08);
  return Sprite(position, offset, color, extent, width, center, overlaid_radiance(glint));
}

@fragment
fn glare(sprite: Sprite) -> @location(0) vec4f {
  let r = length(sprite.offset);
  let halo = 0.55 / (1.0 + 0.35 * r * r) + 0.04 / (1.0 + 0.12 * r);
  // A ray of the star is never thinner than a pixel, and is dimmed for it. A wide image has next to none.
  let thickness = max(0.55, 0.7 * GLARE_HEIGHT / (camera.size.y * camera.upscale * sprite.width));
  let across = sprite.offset * mat2x2f(0.259, 0.966, 0.966, -0.259) / thickness;
  let rays = exp(-min(across * across, vec2f(40.0)));
  let star = 0.13 * (rays.x + rays.y) / (thickness * sprite.width * (1.0 + 0.15 * r));
  let fade = saturate(1.0 - r / sprite.extent);
  let glow = 1.0 - exp(-sprite.color * (halo + star) * fade * fade);
  let core = tone_mapped(point_radiance(sprite.core, sprite.position.xy - sprite.center));
  let dither = (pixel_noise(sprite.position.xy) - 0.5) * saturate(8.0 * fade) / 255.0;
  return vec4f(glow + core - glow * core + dither, 0.0);
}
