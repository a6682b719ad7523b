// What blocks a path: other balls exactly, and meshes by the maps that src/three/shadow-atlas.ts draws.

import package::optics::vector::{largest, unit};
import package::three::host::shadow_texel;
import package::three::table::{Ball, ball_at, ball_count, has_part, Pair, pair_count, SHADOW_ATLAS, to_source};

// The atlas holds a tile for each pair, and then the six faces of a cube map for each ball.
const TILE_SIZE = 256;
const ATLAS_COLUMNS = 8;
// A distant light's map is drawn from this many radii away.
const DISTANT_RADII = 10000;
// A point is lifted off its surface by this many texels, which is more than the filter reaches.
const NORMAL_OFFSET = 1.5;
// A mesh this near to the ball's surface, in radii, casts no shadow on it.
const CONTACT = 0.02;

// Is this ball in the way? The leg ends at origin + reach, or with w = 0 goes on for ever. A ball that holds the
// far end does not count: it is a lamp's bulb, or the receiver itself.
fn ball_occludes(ball: Ball, origin: vec3f, reach: vec4f) -> bool {
  let offset = ball.center - origin;
  let share = max(dot(offset, reach.xyz) / (dot(reach.xyz, reach.xyz) + 1e-30), 0.0);
  let miss = offset - reach.xyz * select(share, min(share, 1.0), reach.w == 1.0);
  let from_end = offset - reach.xyz;
  let radius2 = ball.radius * ball.radius;
  return (dot(miss, miss) < radius2) & ((reach.w == 0.0) | (dot(from_end, from_end) > radius2));
}

// The share that the other balls let along the leg from the light to `entry`, and the one from `exit` to `end`.
fn visibility_past_balls(pair: Pair, entry: vec3f, exit: vec3f, end: vec3f) -> f32 {
  let to_light = vec4f(to_source(pair.emitter, entry), pair.emitter.source.w);
  var seen = 1.0;
  for (var n = 1; n < ball_count(); n++) {
    let other = ball_at(n - i32(n <= pair.ball.index));
    let occludes = ball_occludes(other, entry, to_light) | ball_occludes(other, exit, vec4f(end - exit, 1.0));
    seen *= 1.0 - other.opacity * f32(occludes);
    if (seen == 0.0) | (n + 1 == ball_count()) {
      break;
    }
  }
  return seen;
}

// The share of a disc of directions that a ball covers, with a smooth penumbra. `offset` leads to the ball's centre.
// Angles are measured by their chords, in which the area of a cap is that of a disc.
fn covered_share(direction: vec3f, disc_radius: f32, offset: vec3f, ball_radius: f32) -> f32 {
  let sine2 = min(ball_radius * ball_radius / dot(offset, offset), 1.0);
  let cap = sqrt(2.0 * sine2 / (1.0 + sqrt(1.0 - sine2)));
  let depth = (disc_radius + cap - distance(direction, unit(offset))) / (2.0 * min(disc_radius, cap));
  return smoothstep(0.0, 1.0, depth) * min(cap * cap / (disc_radius * disc_radius), 1.0);
}

// As `visibility_past_balls`, for the whole beam that the ball takes from the light and sends to `end`.
fn beam_visibility_past_balls(pair: Pair, end: vec3f) -> f32 {
  let ball = pair.ball;
  let to_light = to_source(pair.emitter, ball.center);
  var seen = 1.0;
  for (var n = 1; n < ball_count(); n++) {
    let other = ball_at(n - i32(n <= ball.index));
    let offset = other.center - ball.center;
    let range = length(offset) + 1e-30;
    // A ball that holds the end of a leg does not count, nor does one beyond it.
    let before_light = (pair.emitter.source.w == 0.0) | (range + other.radius < length(to_light));
    let before_end = (range < distance(end, ball.center)) & (distance(end, other.center) > 1.001 * other.radius);
    let spread = ball.radius / range;
    let of_light = covered_share(unit(to_light), spread + 2.0 * pair.emitter.width, offset, other.radius);
    let of_end = covered_share(unit(end - ball.center), 0.5 * spread, offset, other.radius);
    let covered = max(of_light * f32(before_light), of_end * f32(before_end));
    seen *= 1.0 - other.opacity * covered * f32(range > abs(ball.radius - other.radius));
    if n + 1 == ball_count() {
      break;
    }
  }
  return seen;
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
  if !has_part(SHADOW_ATLAS) {
    return 1.0;
  }
  var seen = 1.0;
  if pair.shadow_up != 0 {
    let ball = pair.ball;
    let offset = to_source(pair.emitter, ball.center);
    let back = normalize(offset);
    let range = select(f32(DISTANT_RADII), length(offset) / ball.radius, pair.emitter.source.w == 1.0);
    let depth = max(range - dot(normal, back), 1e-6);
    let right = unit(cross(vec3f(f32(pair.shadow_up == 1), f32(pair.shadow_up == 2), 0.0), back));
    let across = vec2f(dot(normal, right), dot(normal, cross(back, right)));
    let ndc = across * (sqrt(max(range * range - 1.0, 0.0)) / depth);
    seen = tile_visibility(pair.index, ndc, (depth - CONTACT) * ball.radius);
  }
  return mix(1.0, seen, pair.emitter.shadow_intensity);
}

// The share of a surface's point that the ball's centre sees past the meshes.
fn receiver_visibility(ball: Ball, point: vec3f, normal: vec3f) -> f32 {
  if !has_part(SHADOW_ATLAS) {
    return 1.0;
  }
  let offset = point - ball.center;
  let texel_width = 2.0 * largest(abs(offset)) / f32(TILE_SIZE);
  let lifted = offset + faceForward(normal, offset, normal) * (NORMAL_OFFSET * texel_width);
  let depth = largest(abs(lifted));
  // The faces look along +x, -x, +y, -y, +z and -z. Each has the next axis up, and the one after it to a side.
  let axis = select(select(2, 1, abs(lifted.y) == depth), 0, abs(lifted.x) == depth);
  let local = select(select(lifted.zxy, lifted.yzx, axis == 1), lifted, axis == 0);
  let face = 2 * axis + i32(local.x < 0.0);
  var seen = 1.0;
  if (ball.shadow_faces & (1u << u32(face))) != 0u {
    let ndc = vec2f(sign(local.x) * local.z, local.y) / (depth + 1e-30);
    seen = tile_visibility(pair_count() + 6 * ball.index + face, ndc, depth);
  }
  return seen;
}
