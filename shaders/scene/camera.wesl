// A pinhole camera, or a thin lens. Its centre is the origin of all positions, which are made relative to it in f64
// before upload.

struct Camera {
  right: vec3f,
  // A pixel's width on the plane at distance 1.
  pixel_size: f32,
  up: vec3f,
  // Canvas pixels for each traced pixel, along one side. Above 1, the picture is traced small and upscaled.
  upscale: f32,
  forward: vec3f,
  // The picture's width in whole pixels: size.x, rounded up.
  row_length: u32,
  size: vec2f,
  // The radiance that the picture shows as white. It is 0 for a picture of plain radiance, which never saturates.
  white_point: f32,
  // The step from one row of tiles to the next that is traced. It has no factor in common with the number of rows.
  row_step: u32,
  // The lens's radius, one over the depth that is in focus, and the number of its blades, or 0.
  lens_radius: f32,
  inverse_focus: f32,
  blades: f32,
}

// What differs from one sample of the picture to the next.
struct Sample {
  // A point of the unit ball, which picks the point of each light where all pixels share one.
  light_offset: vec3f,
  // The offset within the pixel.
  jitter: vec2f,
  // The offset within each stratum of distance through haze, in [0, 1).
  haze_shift: f32,
  // 1 if each pixel adds a shift of its own. In a picture that is enlarged, that would show as a coarse pattern.
  haze_dither: f32,
  // The number of samples that this one's connected and chained light stand for.
  connected_weight: f32,
  // About how many pixels apart the samples so far are. Caustics in haze and in bounced light are averaged over that.
  spacing: f32,
  // The number of pixels over which a caustic is averaged on a surface that the camera sees.
  caustic_filter: f32,
  // A path ends when its throughput falls below this fraction of its initial value.
  min_throughput: f32,
  // The edges of shadows are averaged over this share of a footprint. It is 0 but in a preview that enlarges its light,
  // whose footprints also follow the pixel's beam more closely.
  shadow_filter: f32,
  // The sample's number, from 0.
  index: u32,
  // Bit i is set if each pixel takes its own points of lights[i], and not the one at `light_offset`.
  sampled_lights: u32,
  // The numbers that pick a point of the lens, before each pixel shifts them: an area, and a share of a turn.
  lens_point: vec2f,
  // About how far apart the points of the lens so far are, in its radii.
  lens_spacing: f32,
  // How many of the samples so far have drawn the bokeh.
  bokeh_samples: f32,
  // For each wavelength of materials/glass.wesl: its term in Cauchy's equation, and how far apart those of the
  // samples so far are.
  dispersion: vec4f,
  dispersion_spacing: vec4f,
}

@group(0) @binding(0) var<uniform> camera: Camera;
@group(0) @binding(1) var<uniform> this_sample: Sample;

// The ray through a place in the picture, scaled to depth 1.
fn ray_through(pixel: vec2f) -> vec3f {
  let offset = (pixel - 0.5 * camera.size) * camera.pixel_size;
  return camera.forward + offset.x * camera.right - offset.y * camera.up;
}

// The place in the picture that shows a direction. A direction behind the camera gets a place far outside it.
fn pixel_of(direction: vec3f) -> vec2f {
  let depth = dot(direction, camera.forward);
  let offset = vec2f(dot(direction, camera.right), -dot(direction, camera.up)) / (max(depth, 1e-6) * camera.pixel_size);
  return select(vec2f(-1e6), 0.5 * camera.size + offset, depth > 1e-6);
}

// A point of the lens, from its place in radii.
fn on_lens(point: vec2f) -> vec3f {
  return camera.lens_radius * (point.x * camera.right + point.y * camera.up);
}

// The direction in which a point of the lens sees a place in the picture.
fn direction_from(eye: vec3f, pixel: vec2f) -> vec3f {
  return normalize(ray_through(pixel) - eye * camera.inverse_focus);
}

// The place in the picture that shows what a point of the lens sees in this direction.
fn pixel_from(eye: vec3f, direction: vec3f) -> vec2f {
  return pixel_of(direction + eye * (camera.inverse_focus * dot(direction, camera.forward)));
}

fn pixel_solid_angle(pixel: vec2f) -> f32 {
  let secant = length(ray_through(pixel));
  return camera.pixel_size * camera.pixel_size / (secant * secant * secant);
}

// Does the 3x3 splat of a glint at this place cover any pixel? Bokeh may reach in from far outside.
fn touches_picture(pixel: vec2f) -> bool {
  @if(LENS) return all(abs(pixel) < vec2f(1e5));
  @else return all(abs(pixel - 0.5 * camera.size) < 0.5 * camera.size + 1.5);
}
