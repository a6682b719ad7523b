// The bodies of the scene. A body's id is its place in `bodies`, where those that reflect come first.

const MOST_BODIES = 256u;
// These follow the last id that a body can have.
const FLOOR = 256u;
const NOTHING = 257u;

struct Body {
  center: vec3f,
  radius: f32,
  // The camera's clearance, which f32 cannot recover from the above when it is close to a planet.
  camera_clearance: f32,
}

struct Census {
  bodies: u32,
  lights: u32,
  mirror_spheres: u32,
  // The same, with a shiny floor as one more.
  chain_mirrors: u32,
}

@group(0) @binding(5) var<uniform> census: Census;
@group(0) @binding(6) var<storage> bodies: array<Body, MOST_BODIES>;
