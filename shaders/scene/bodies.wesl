// The scene's spheres and shells (rings and bowls). A body's id is its index in `bodies`, which are sorted:
// mirror spheres with the glass ones first, mirror shells, matte shells, matte spheres.

const MAX_BODIES = 288u;
// Ids for what is not in `bodies`.
const FLOOR = 288u;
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
  // For a sphere, 1 - radius / the camera's distance. It comes from f64, as f32 loses it close to a planet.
  camera_clearance: f32,
}

struct Counts {
  bodies: u32,
  lights: u32,
  mirror_spheres: u32,
  glass_spheres: u32,
  // The mirror spheres, and the floor if it is shiny.
  chain_mirrors: u32,
  shells: u32,
  mirror_shells: u32,
}

@group(0) @binding(5) var<uniform> counts: Counts;
@group(0) @binding(6) var<storage> bodies: array<Body, MAX_BODIES>;

fn is_shell(id: u32) -> bool {
  @if(!SPHERES) return true;
  @else return id >= counts.mirror_spheres && id < counts.mirror_spheres + counts.shells;
}
