// The scene's balls, and its pairs of a light and a ball, in world space. src/three/table.ts writes them.

import package::three::host::table_entry;

// The table holds the counts, then this many balls, and then the pairs.
const MAX_BALLS = 16;
const PAIR_VECTORS = 8;

struct Emitter {
  // A position with w = 1, or the direction to a distant light with w = 0.
  source: vec4f,
  intensity: vec3f,
  decay: f32,
  // A spotlight's axis, pointing back at it.
  axis: vec3f,
  cutoff: f32,
  // The cosines at which its cone starts, and reaches full strength.
  cone: vec2f,
  // How dark the shadows of meshes are; 0 if it casts none.
  shadow_intensity: f32,
}

struct Ball {
  index: i32,
  center: vec3f,
  radius: f32,
  color: vec3f,
  metalness: f32,
  // The base-2 optical depth of one radius of its glass.
  absorption: vec3f,
  ior: f32,
  transmission: f32,
}

struct Pair {
  index: i32,
  emitter: Emitter,
  ball: Ball,
  // The x axis of the shadow map that looks from the light at the ball.
  shadow_right: vec3f,
  // A bit for each shadow map that holds a mesh: the six of the ball's cube map, and then that one.
  shadow_maps: u32,
}

fn pair_count() -> i32 {
  return i32(table_entry(0).x);
}

// The pairs whose ball transmits light come first.
fn glass_pair_count() -> i32 {
  return i32(table_entry(0).y);
}

fn ball_count() -> i32 {
  return i32(table_entry(0).z);
}

// The centre, and the radius in w.
fn sphere_at(index: i32) -> vec4f {
  return table_entry(1 + index);
}

fn pair_at(index: i32) -> Pair {
  let start = 1 + MAX_BALLS + PAIR_VECTORS * index;
  let intensity = table_entry(start + 1);
  let axis = table_entry(start + 2);
  let cone = table_entry(start + 3);
  let surface = table_entry(start + 4);
  let glass = table_entry(start + 5);
  let shadow = table_entry(start + 6);
  let sphere = table_entry(start + 7);
  let emitter = Emitter(table_entry(start), intensity.xyz, intensity.w, axis.xyz, axis.w, cone.xy, cone.z);
  let packed = u32(shadow.w);
  let ball = Ball(i32(packed >> 8u), sphere.xyz, sphere.w, surface.xyz, surface.w, glass.xyz, glass.w, cone.w);
  return Pair(index, emitter, ball, shadow.xyz, packed & 255u);
}

// From a point to the light: the whole way, or a unit vector if it is distant.
fn to_source(emitter: Emitter, point: vec3f) -> vec3f {
  return emitter.source.xyz - emitter.source.w * point;
}
