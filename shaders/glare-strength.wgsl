// Glare is measured in pixels of a picture this high, so that it looks the same at any size.
const GLARE_HEIGHT = 720.0;

// How many times wider than a point's the glare of an image is.
fn glare_width(glint: Glint) -> f32 {
  return 1.0 + 0.5 * min(glint.image_radius * GLARE_HEIGHT / frame.size.y, 1e3);
}

// A fractional power of the image's exposed radiance: a lamp is a thousand times as bright as its
// image in a ball, and true glare would fill the picture.
fn glare_strength(glint: Glint) -> f32 {
  let side = frame.pixel_size * frame.size.y / GLARE_HEIGHT * glare_width(glint);
  let exposed = min(largest(glint.irradiance), 1e12) * frame.exposure * frame.glints;
  let radiance = min(exposed, 2e4 * side * side) / (side * side);
  let strength = frame.glare * 0.25 * pow(radiance + 1e-9, 0.45);
  // Zero for the many faint glints, which then cost nothing.
  return strength * smoothstep(0.2, 0.8, strength);
}
