// The bodies of the scene. A body's id is its place in `bodies`: the spheres that reflect, the shells that
// reflect, the matte shells, and the matte spheres.

import { SHELLS, SPHERES } from './features.wgsl';

const MOST_BODIES = 288u;
// These follow the last id that a body can have.
const FLOOR = 288u;
const NOTHING = 289u;
// What the first leg of a ray leaves.
const CAMERA = 290u;

struct Body {
  center: vec3f,
  radius: f32,
  // A shell is what lies from `low` to `high` along `axis`, of a cylinder if `straight` is 1.
  axis: vec3f,
  straight: f32,
  low: f32,
  high: f32,
  // A sphere has the camera's clearance, which f32 cannot recover when it is close to a planet.
  camera_clearance: f32,
}

struct Census {
  bodies: u32,
  lights: u32,
  pairs: u32,
  mirror_spheres: u32,
  // The same, with a shiny floor as one more.
  chain_mirrors: u32,
  shells: u32,
  mirror_shells: u32,
  // How many of `bounds` there are, and a bit for each light that has none.
  bounds: u32,
  unbounded_lights: u32,
  // The side of the grid of bins for the camera and the lights.
  end_grid: u32,
}

@group(0) @binding(5) var<uniform> census: Census;
@group(0) @binding(6) var<storage> bodies: array<Body, MOST_BODIES>;

// Of a body's id.
fn is_shell(id: u32) -> bool {
  return SHELLS && (!SPHERES || id - census.mirror_spheres < census.shells);
}
