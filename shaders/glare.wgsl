// The glare pass: a halo and a four-pointed star over each bright glint. It is laid on the finished
// picture as a cue to brightness that a display cannot show, and is no part of the radiance.

@group(0) @binding(7) var<storage> glints: array<Glint>;

struct Sprite {
  @builtin(position) position: vec4f,
  // From the glint, in units of its glare's width.
  @location(0) offset: vec2f,
  @location(1) color: vec3f,
  @location(2) reach: f32,
  @location(3) width: f32,
}

@vertex
fn place(@builtin(vertex_index) corner: u32, @builtin(instance_index) index: u32) -> Sprite {
  let glint = glints[min(index, arrayLength(&glints) - 1u)];
  let strength = select(0.0, glare_strength(glint), index < arrayLength(&glints));
  let width = glare_width(glint);
  let reach = 16.0 * sqrt(strength) / sqrt(sqrt(width));
  let offset = reach * (2.0 * vec2f(f32(corner & 1u), f32(corner >> 1u)) - 1.0);
  let pixel = glint.pixel + offset * width * frame.size.y / GLARE_HEIGHT;
  let position = vec4f((2.0 * pixel / frame.size - 1.0) * vec2f(1.0, -1.0), 0.0, 1.0);
  let hue = glint.irradiance / (largest(glint.irradiance) + 1e-30);
  return Sprite(position, offset, strength * mix(hue, vec3f(1.0), 0.08), reach, width);
}

@fragment
fn shine(sprite: Sprite) -> @location(0) vec4f {
  let r = length(sprite.offset);
  let halo = 0.55 / (1.0 + 0.35 * r * r) + 0.04 / (1.0 + 0.12 * r);
  // A ray of the star is never thinner than a pixel, and is dimmed for it. A wide image has next to none.
  let thickness = max(0.55, 0.7 * GLARE_HEIGHT / (frame.size.y * sprite.width));
  let across = sprite.offset * mat2x2f(0.259, 0.966, 0.966, -0.259) / thickness;
  let rays = exp(-min(across * across, vec2f(40.0)));
  let star = 0.13 * (rays.x + rays.y) / (thickness * sprite.width * (1.0 + 0.15 * r));
  let fade = saturate(1.0 - r / sprite.reach);
  let glow = 1.0 - exp(-sprite.color * (halo + star) * fade * fade);
  return vec4f(glow + (pixel_noise(sprite.position.xy) - 0.5) * saturate(8.0 * fade) / 255.0, 0.0);
}
