// A glint: the image of a point of a light, as a path from that point to the camera gives it.

// The tags of `Glint.role`. A glint that glass disperses is splatted for each channel, and listed once, at 587.6 nm.
const WHOLE = 0u;
const SPLATTED_ONLY = 1u;
const LISTED_ONLY = 2u;

struct Glint {
  // The irradiance at the camera. It is zero if the path does not exist, or is blocked or out of the picture.
  irradiance: vec3f,
  light: u32,
  // The bodies on the path, from the camera outwards, and then NOTHING.
  bodies: vec3u,
  // The radius of the light's image, in pixels.
  image_radius: f32,
  pixel: vec2f,
  // 1 if the glare pass or a capture needs the glint.
  to_list: u32,
  // The number of chords through a glass ball, or 0.
  chords: u32,
  role: u32,
  // The length of the first leg, from the camera.
  range: f32,
  // The half axes of the glint's bokeh, in pixels, from the greater.
  defocus: vec2f,
}

// A point of the lens that a glint is solved for.
struct Eye {
  point: vec3f,
  // True for the lens's centre, whose glint is a pinhole's. The others only map the bokeh, which is cut pixel by pixel,
  // so nothing blocks their first leg.
  is_center: bool,
}
