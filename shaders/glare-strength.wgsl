// Glare is measured in pixels of a picture this high, so that it looks the same at any size.
const GLARE_HEIGHT = 720.0;
const FAINTEST_GLARE = 0.6;

// A fraction of a power of the glint's exposed brightness: a lamp is a thousand times its image in
// a ball, and true glare would fill the picture. An image of some size needs less to stand out.
fn glare_strength(glint: Glint) -> f32 {
  let zoom = frame.size.y / GLARE_HEIGHT;
  let radius = min(glint.image_radius / zoom, 1e6);
  let pixel_size = frame.pixel_size * zoom;
  let exposed = min(largest(glint.irradiance), 1e12) * frame.exposure * frame.glints;
  let brightness = min(exposed, 2e4 * pixel_size * pixel_size) / (pixel_size * pixel_size);
  return frame.glare * 0.25 * pow(brightness + 1e-9, 0.45) / (1.0 + radius / 12.0);
}
