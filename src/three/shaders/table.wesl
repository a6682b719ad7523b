// The scene's balls, its pairs of a light and a ball, and its environment's lobes, in world space.
// src/three/table.ts writes them.

import package::three::host::{compiled_parts, table_entry};

// The table holds a header, the lobes, the balls, and as many pairs as balls.
const HEADER_VECTORS = 4;
const MAX_LOBES = 8;
const LOBE_VECTORS = 2;
const MAX_BALLS = 16;
const BALL_VECTORS = 4;
const PAIR_VECTORS = 5;
const FIRST_BALL = HEADER_VECTORS + MAX_LOBES * LOBE_VECTORS;
const FIRST_PAIR = FIRST_BALL + MAX_BALLS * BALL_VECTORS;

// The parts that a material may be compiled with. The first three are the kinds of pair, in the table's order:
// solved through glass, solved off an opaque ball, and looked up because the glass is rough or the light wide.
const GLASS = 0;
const MIRROR = 1;
const BLURRED = 2;
const ENVIRONMENT = 3;
const SHADOW_ATLAS = 4;
const GLINTS = 5;
const GLASS_GLINTS = 6;
const DISPERSION = 7;

// The kinds of emitter.
const PUNCTUAL_LIGHT = 0;
const AREA_LIGHT = 1;
const ENVIRONMENT_SUN = 2;

// About the share of a beam that a film's two walls turn aside.
const FILM_OPACITY = 0.15;

struct Emitter {
  kind: i32,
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
  // The standard deviation of its directions from the ball, in radians.
  width: f32,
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
  // It is negative for a film.
  transmission: f32,
  // The standard deviation by which its roughness turns a refracted ray, in radians.
  blur: f32,
  opacity: f32,
  // Which of the blur table's slots has its optics.
  blur_slot: i32,
  // A bit for each face of its cube map that holds a mesh.
  shadow_faces: u32,
}

struct Pair {
  index: i32,
  emitter: Emitter,
  ball: Ball,
  // Which axis is up in the shadow map from the light to the ball: 1 for x, 2 for y, or 0 if it holds no mesh.
  shadow_up: i32,
  // How far the index of blue light lies above the ball's, and that of red below.
  dispersion: f32,
  // How much of three.js's highlight the exact glints replace.
  glint_share: f32,
  // What all the lights but the environment give the ball's centre.
  direct_irradiance: f32,
}

// The lobes and the sun add up to the environment. Each is a Gaussian on the sphere.
struct Lobe {
  direction: vec3f,
  // Its standard deviation, in radians.
  width: f32,
  // Its radiance, integrated over all directions.
  irradiance: vec3f,
  // The blur table's level for that width.
  level: f32,
}

fn has_part(part: i32) -> bool {
  return (compiled_parts() & (1 << u32(part))) != 0;
}

// The first pair of a kind, and the one after its last.
fn pair_range(kind: i32) -> vec2i {
  let ends = vec4i(0, vec3i(table_entry(0).xyz));
  return vec2i(ends[kind], ends[kind + 1]);
}

fn pair_count() -> i32 {
  return i32(table_entry(0).z);
}

fn ball_count() -> i32 {
  return i32(table_entry(0).w);
}

fn lobe_count() -> i32 {
  return i32(table_entry(1).x);
}

// The user's `intensity` and `glints`.
fn caustic_scale() -> f32 {
  return table_entry(1).y;
}

fn glint_scale() -> f32 {
  return table_entry(1).z;
}

// The scene's, which the lobes and the sun include. It is a divisor, and the table is all zeros between frames.
fn environment_intensity() -> f32 {
  return max(table_entry(1).w, 1e-10);
}

// The mean of the balls' `direct_irradiance`.
fn mean_direct_irradiance() -> f32 {
  return table_entry(3).w;
}

// It is also the emitter of some pairs, which carry its light by way of the balls. Without a sun, it is black.
fn sun_lobe() -> Lobe {
  return Lobe(table_entry(2).xyz, table_entry(2).w, table_entry(3).xyz, 0.0);
}

fn lobe_at(index: i32) -> Lobe {
  let shape = table_entry(HEADER_VECTORS + LOBE_VECTORS * index);
  let light = table_entry(HEADER_VECTORS + LOBE_VECTORS * index + 1);
  return Lobe(shape.xyz, shape.w, light.xyz, light.w);
}

fn ball_at(index: i32) -> Ball {
  let start = FIRST_BALL + BALL_VECTORS * index;
  let sphere = table_entry(start);
  let surface = table_entry(start + 1);
  let glass = table_entry(start + 2);
  let rest = table_entry(start + 3);
  let packed = u32(rest.w);
  return Ball(
    index, sphere.xyz, sphere.w, surface.xyz, surface.w, glass.xyz, glass.w, rest.x, rest.y, rest.z,
    i32(packed >> 6u), packed & 63u,
  );
}

fn pair_at(index: i32) -> Pair {
  let start = FIRST_PAIR + PAIR_VECTORS * index;
  let intensity = table_entry(start + 1);
  let axis = table_entry(start + 2);
  let cone = table_entry(start + 3);
  let rest = table_entry(start + 4);
  let packed = i32(rest.x);
  let emitter = Emitter(
    packed & 3, table_entry(start), intensity.xyz, intensity.w, axis.xyz, axis.w, cone.xy, cone.z, cone.w,
  );
  return Pair(index, emitter, ball_at(packed >> 4u), (packed >> 2u) & 3, rest.y, rest.z, rest.w);
}

// From a point to the light: the whole way, or a unit vector if it is distant.
fn to_source(emitter: Emitter, point: vec3f) -> vec3f {
  return emitter.source.xyz - emitter.source.w * point;
}

// The intensity of the inverse-square lamp that lights a point as three.js's light does, with its cone, decay and
// cutoff. For a distant light it is the irradiance.
fn intensity_towards(emitter: Emitter, direction: vec3f, range: f32) -> vec3f {
  let cone = saturate((dot(direction, emitter.axis) - emitter.cone.x) / max(emitter.cone.y - emitter.cone.x, 1e-7));
  let share = select(0.0, min(range / (emitter.cutoff + 1e-30), 1.0), emitter.cutoff > 0.0);
  let window = 1.0 - share * share * share * share;
  let falloff = window * window * range * range / max(pow(range + 1e-30, emitter.decay), 0.01);
  return emitter.intensity * select(1.0, cone * cone * (3.0 - 2.0 * cone) * falloff, emitter.source.w == 1.0);
}
