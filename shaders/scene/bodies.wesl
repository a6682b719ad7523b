// The scene's bodies: spheres, shells (rings and bowls), plates and the floor. A body's id is its index in `bodies`.

// The floor's id, which follows those of up to 256 spheres and 32 other bodies.
const FLOOR = 288u;
// Ids for what is not a body.
const NOTHING = 289u;
const CAMERA = 290u;

struct Body {
  center: vec3f,
  radius: f32,
  // A shell is the part between the heights `low` and `high` along `axis`: of a cylinder if `straight`
  // is 1, and of a sphere if it is 0.
  axis: vec3f,
  straight: f32,
  low: f32,
  high: f32,
  // 1 - radius / the camera's distance. It comes from f64, as f32 loses it close to a planet.
  camera_clearance: f32,
  // One of the tags in shapes/shapes.wesl.
  shape: u32,
  // A plate's normal is `axis`. These are the direction of its width, and half its width and height.
  across: vec3f,
  half_size: vec2f,
}

struct Counts {
  // The number of bodies, without the floor.
  bodies: u32,
  lights: u32,
  // The number of groups of paths that may give glints.
  path_groups: u32,
  // The most specular events that any of them has.
  longest_chain: u32,
}

@group(0) @binding(5) var<uniform> counts: Counts;
@group(0) @binding(6) var<storage> bodies: array<Body, FLOOR + 1u>;
