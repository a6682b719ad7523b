// What blocks a path: other balls exactly, and meshes by the maps that src/three/shadow-atlas.ts draws.

import package::optics::vector::largest;
import package::three::host::{has_shadow_atlas, shadow_texel};
import package::three::table::{ball_count, Pair, pair_count, sphere_at, to_source};

// The atlas holds a tile for each pair, and then the six faces of a cube map for each ball.
const TILE_SIZE = 256;
const ATLAS_COLUMNS = 8;
// A distant light's map is drawn from this many radii away.
const DISTANT_RADII = 10000;
// A point is lifted off its surface by this many texels, which is more than the filter reaches.
const NORMAL_OFFSET = 1.5;
// A mesh this near to the ball's surface, in radii, casts no shadow on it.
const CONTACT = 0.02;

// Is this sphere in the way? The leg ends at origin + reach, or with w = 0 goes on for ever. A sphere that holds the
// far end does not count: it is a lamp's bulb, or the receiver itself.
fn sphere_occludes(sphere: vec4f, origin: vec3f, reach: vec4f) -> bool {
  let offset = sphere.xyz - origin;
  let share = max(dot(offset, reach.xyz) / (dot(reach.xyz, reach.xyz) + 1e-30), 0.0);
  let miss = offset - reach.xyz * select(share, min(share, 1.0), reach.w == 1.0);
  let from_end = offset - reach.xyz;
  let radius2 = sphere.w * sphere.w;
  return (dot(miss, miss) < radius2) & ((reach.w == 0.0) | (dot(from_end, from_end) > radius2));
}

// Does another ball block the leg from the light to `entry`, or the one from `exit` to `end`?
fn balls_occlude(pair: Pair, entry: vec3f, exit: vec3f, end: vec3f) -> bool {
  let to_light = vec4f(to_source(pair.emitter, entry), pair.emitter.source.w);
  var found = false;
  for (var n = 1; n < ball_count(); n++) {
    let sphere = sphere_at(n - i32(n <= pair.ball.index));
    found = sphere_occludes(sphere, entry, to_light) | sphere_occludes(sphere, exit, vec4f(end - exit, 1.0));
    if found | (n + 1 == ball_count()) {
      break;
    }
  }
  return found;
}

fn holds_mesh(pair: Pair, map: i32) -> bool {
  return (pair.shadow_maps & (1u << u32(map))) != 0u;
}

// The share of a point that a tile's camera sees, by percentage-closer filtering. `ndc` is in [-1, 1], with y up.
fn tile_visibility(tile: i32, ndc: vec2f, depth: f32) -> f32 {
  let corner = TILE_SIZE * vec2i(tile % ATLAS_COLUMNS, tile / ATLAS_COLUMNS);
  let size = f32(TILE_SIZE);
  let place = clamp((0.5 + vec2f(0.5, -0.5) * ndc) * size - 0.5, vec2f(0.0), vec2f(size - 1.001));
  let texel = corner + vec2i(place);
  let nearness = vec4f(
    shadow_texel(texel), shadow_texel(texel + vec2i(1, 0)),
    shadow_texel(texel + vec2i(0, 1)), shadow_texel(texel + vec2i(1, 1)),
  );
  let seen = step(nearness * depth, vec4f(1.0));
  let rows = mix(seen.xz, seen.yw, fract(place.x));
  return mix(rows.x, rows.y, fract(place.y));
}

// The share of the light that gets past the meshes, to the point of the ball with this normal.
fn source_visibility(pair: Pair, normal: vec3f) -> f32 {
  if !has_shadow_atlas() {
    return 1.0;
  }
  var seen = 1.0;
  if holds_mesh(pair, 6) {
    let ball = pair.ball;
    let offset = to_source(pair.emitter, ball.center);
    let back = normalize(offset);
    let range = select(f32(DISTANT_RADII), length(offset) / ball.radius, pair.emitter.source.w == 1.0);
    let depth = max(range - dot(normal, back), 1e-6);
    let across = vec2f(dot(normal, pair.shadow_right), dot(normal, cross(back, pair.shadow_right)));
    let ndc = across * (sqrt(max(range * range - 1.0, 0.0)) / depth);
    seen = tile_visibility(pair.index, ndc, (depth - CONTACT) * ball.radius);
  }
  return mix(1.0, seen, pair.emitter.shadow_intensity);
}

// The share of a surface's point that the ball's centre sees past the meshes.
fn receiver_visibility(pair: Pair, point: vec3f, normal: vec3f) -> f32 {
  if !has_shadow_atlas() {
    return 1.0;
  }
  let offset = point - pair.ball.center;
  let texel_width = 2.0 * largest(abs(offset)) / f32(TILE_SIZE);
  let lifted = offset + faceForward(normal, offset, normal) * (NORMAL_OFFSET * texel_width);
  let depth = largest(abs(lifted));
  // The faces look along +x, -x, +y, -y, +z and -z. Each has the next axis up, and the one after it to a side.
  let axis = select(select(2, 1, abs(lifted.y) == depth), 0, abs(lifted.x) == depth);
  let local = select(select(lifted.zxy, lifted.yzx, axis == 1), lifted, axis == 0);
  let face = 2 * axis + i32(local.x < 0.0);
  var seen = 1.0;
  if holds_mesh(pair, face) {
    let ndc = vec2f(sign(local.x) * local.z, local.y) / (depth + 1e-30);
    seen = tile_visibility(pair_count() + 6 * pair.ball.index + face, ndc, depth);
  }
  return mix(1.0, seen, pair.emitter.shadow_intensity);
}
