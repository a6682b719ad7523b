// The camera and its picture. It is the origin of every position: src/render/world subtracts it in f64.

struct Camera {
  right: vec3f,
  // A pixel's width on the plane at distance 1.
  pixel_size: f32,
  up: vec3f,
  // Pixels of the canvas to one that is traced. Above 1, glints are laid on the stretched picture.
  stretch: f32,
  forward: vec3f,
  // The size, rounded up.
  row_length: u32,
  size: vec2f,
}

// What differs from one sample of the picture to the next.
struct Sample {
  // The point of the unit ball that stands for each light in the glints pass, and for narrow lights.
  light_offset: vec3f,
  // Its place in the pixel, and along rays through haze.
  jitter: vec2f,
  haze_shift: f32,
  // In pixels. A caustic is averaged over this, since the samples so far are about so far apart.
  spacing: f32,
  // How many came before it.
  index: u32,
}

@group(0) @binding(0) var<uniform> camera: Camera;
@group(0) @binding(1) var<uniform> this_sample: Sample;

// The ray through a place in the picture, scaled to depth 1.
fn ray_through(pixel: vec2f) -> vec3f {
  let offset = (pixel - 0.5 * camera.size) * camera.pixel_size;
  return camera.forward + offset.x * camera.right - offset.y * camera.up;
}

// Where a direction is in the picture. Behind the camera, that is far outside it.
fn pixel_of(sight: vec3f) -> vec2f {
  let depth = dot(sight, camera.forward);
  let offset = vec2f(dot(sight, camera.right), -dot(sight, camera.up)) / (max(depth, 1e-6) * camera.pixel_size);
  return select(vec2f(-1e6), 0.5 * camera.size + offset, depth > 1e-6);
}

fn pixel_solid_angle(pixel: vec2f) -> f32 {
  let secant = length(ray_through(pixel));
  return camera.pixel_size * camera.pixel_size / (secant * secant * secant);
}

// Does a glint there reach any pixel?
fn touches_picture(pixel: vec2f) -> bool {
  return all(abs(pixel - 0.5 * camera.size) < 0.5 * camera.size + 1.5);
}
