// The scene as the shaders see it. The camera is the origin: src/render/world.ts subtracts it in
// f64. That file also fills these structs, at offsets read from this one.

// A pipeline leaves out the features that it sets to false: see src/render/pipelines.ts.
override MIRRORED_LIGHT = true;
override SHINY_FLOOR = true;
override SIZED_LIGHTS = true;
override HAZE = true;
override PLANETS = true;
override PAPER = true;

struct Frame {
  right: vec3f,
  // A pixel's width on the plane at distance 1.
  pixel_size: f32,
  up: vec3f,
  exposure: f32,
  forward: vec3f,
  glare: f32,
  size: vec2f,
  // This sample's place in the pixel, and along rays through haze.
  jitter: vec2f,
  haze_shift: f32,
  // Samples in the sum, this one included.
  samples: u32,
  // Left of this column, draw only what a conventional ray tracer finds.
  split: f32,
  // On the display, but not in captures, lights are also seen directly.
  for_display: u32,
  use_paper: u32,
  // The most radiance that one glint adds, over all its pixels.
  glint_ceiling: f32,

  // Which layers to draw, as 0 or 1.
  direct: f32,
  reflected: f32,
  glints: f32,
  ambient: f32,

  sphere_count: u32,
  light_count: u32,
  // The spheres that reflect come first. A shiny floor counts as one mirror after them.
  mirror_spheres: u32,
  mirror_count: u32,
  first_path: u32,
  end_path: u32,

  // Far below everything when there is no floor.
  floor_y: f32,
  mirror_floor: u32,
  pattern: u32,
  pattern_albedo: vec3f,
  pattern_size: f32,
  pattern_shift: vec2f,

  zenith: vec3f,
  clouds: f32,
  horizon: vec3f,
  glow_direction: vec3f,
  glow: vec3f,
  mean_sky: vec3f,

  extinction: vec3f,
  anisotropy: f32,
  haze_albedo: vec3f,
  haze_center: vec3f,
  haze_radius: f32,
  haze_axes: vec3f,
  // 0 when there is no haze.
  haze_top: f32,
}

struct Sphere {
  center: vec3f,
  radius: f32,
  // The camera's clearance, which f32 cannot recover from the above when it is close to a planet.
  camera_clearance: f32,
}

// One a sphere, and the floor's at index FLOOR.
struct Material {
  albedo: vec3f,
  // The complex index. A negative kappa marks a mirror that reflects the share eta at every angle.
  eta: vec3f,
  kappa: vec3f,
  // A planet's axes; otherwise zero.
  north: vec3f,
  meridian: vec3f,
}

struct Light {
  // The point of the light that this sample uses, or the unit direction to it.
  position: vec3f,
  // 1, or 0 for a distant light: `position - finite * p` points from p to either kind.
  finite: f32,
  // Intensity, or irradiance if distant. Zero while that point is under the floor.
  power: vec3f,
  cos_outer: f32,
  axis: vec3f,
  sharpness: f32,
  // The whole light: a ball, at distance 1 if distant.
  center: vec3f,
  radius: f32,
  radiance: vec3f,
  // Its stretch of `pairs`.
  first_pair: u32,
  end_pair: u32,
}

// A sphere that a light may shine on, and the list of spheres that may stand between them.
struct Pair {
  sphere: u32,
  between: u32,
}

struct Glint {
  irradiance: vec3f,
  light: u32,
  // From the camera outwards; NOTHING where the path has fewer than three.
  mirrors: vec3u,
  // The radius of the light's image, in pixels.
  image_radius: f32,
  pixel: vec2f,
}

@group(0) @binding(0) var<uniform> frame: Frame;
@group(0) @binding(1) var<storage> spheres: array<Sphere>;
@group(0) @binding(2) var<storage> materials: array<Material>;
@group(0) @binding(3) var<storage> lights: array<Light>;
@group(0) @binding(4) var<storage> pairs: array<Pair>;
// Lists of the spheres that a ray may meet: see src/render/culling.ts.
@group(0) @binding(5) var<storage> lists: array<u32>;

// The ray through a place in the picture, scaled to depth 1.
fn ray_through(pixel: vec2f) -> vec3f {
  let offset = (pixel - 0.5 * frame.size) * frame.pixel_size;
  return frame.forward + offset.x * frame.right - offset.y * frame.up;
}

// Where a direction is in the picture. Behind the camera, that is far outside it.
fn pixel_of(sight: vec3f) -> vec2f {
  let depth = dot(sight, frame.forward);
  let offset = vec2f(dot(sight, frame.right), -dot(sight, frame.up)) / (max(depth, 1e-6) * frame.pixel_size);
  return select(vec2f(-1e6), 0.5 * frame.size + offset, depth > 1e-6);
}

// Where a pixel's red is in the sum of samples. Green and blue follow.
fn sum_index(pixel: vec2u) -> u32 {
  return 3u * (pixel.y * u32(frame.size.x) + pixel.x);
}

// Bright enough to be white at any exposure, and small enough to be summed without overflow.
const BRIGHTEST = 1e28;
// Ranges stay between these, so that their squares and inverse squares are ordinary numbers.
const NEAREST = 1e-7;
const FAR = 1e12;
const UP = vec3f(0.0, 1.0, 0.0);

// A point's image in the floor if `flipped`, and otherwise the point.
fn folded(point: vec3f, flipped: bool) -> vec3f {
  return vec3f(point.x, select(point.y, 2.0 * frame.floor_y - point.y, flipped), point.z);
}

// Likewise for a direction.
fn turned_over(direction: vec3f, flipped: bool) -> vec3f {
  return vec3f(direction.x, select(direction.y, -direction.y, flipped), direction.z);
}
