// The floor: an endless level plane. It has one side, so from below it is not there.

import { ALHAZEN_TINY } from '../optics/solver.wgsl';
import { SCENERY, SHINY_FLOOR } from './features.wgsl';
import { Leg, leg_to, Reflection } from './reflection.wgsl';
import { FAR } from './scale.wgsl';

const CHECKER = 1u;
const GRID = 2u;
const UP = vec3f(0.0, 1.0, 0.0);

struct Ground {
  // Far below everything when there is no floor.
  height: f32,
  // Whether it has a coat that reflects, and whether that coat is all there is.
  shiny: u32,
  mirror: f32,
  pattern: u32,
  pattern_albedo: vec3f,
  pattern_size: f32,
  pattern_shift: vec2f,
}

@group(0) @binding(7) var<uniform> ground: Ground;

fn has_shiny_floor() -> bool {
  return SHINY_FLOOR && ground.shiny != 0u;
}

// FAR if the ray misses.
fn floor_range(origin: vec3f, direction: vec3f) -> f32 {
  if !SCENERY {
    return FAR;
  }
  let height = origin.y - ground.height;
  return select(FAR, height / (abs(direction.y) + ALHAZEN_TINY), height > 0.0 && height < -direction.y * FAR);
}

// A point's image in the floor if `flipped`, and otherwise the point.
fn folded(point: vec3f, flipped: bool) -> vec3f {
  return vec3f(point.x, select(point.y, 2.0 * ground.height - point.y, flipped), point.z);
}

// Likewise for a direction.
fn turned_over(direction: vec3f, flipped: bool) -> vec3f {
  return vec3f(direction.x, select(direction.y, -direction.y, flipped), direction.z);
}

// The paper's plane case: the receiver has an image as far below the floor as it is above.
fn floor_reflection(source: vec4f, receiver: vec3f) -> Reflection {
  let whole = leg_to(source, folded(receiver, true));
  let down = turned_over(whole.direction, true);
  let range = floor_range(receiver, down);
  let to_source = Leg(whole.direction, max(whole.range - range, 0.0));
  let irradiance = select(1.0 / (whole.range * whole.range), 1.0, source.w == 0.0);
  return Reflection(range < FAR, receiver + range * down, UP, to_source, Leg(-down, range), -down.y, irradiance);
}

// How much of a beam's footprint has the pattern's colour. Filtering here keeps the distance calm.
fn pattern_share(point: vec3f, direction: vec3f, beam_width: f32) -> f32 {
  let cells = point.xz / ground.pattern_size + ground.pattern_shift;
  let slant = sqrt(direction.xz * direction.xz + direction.y * direction.y) / (abs(direction.y) + 1e-9);
  // Less than the whole footprint, since samples across the pixel blur too.
  let blur = 0.6 * slant * min(beam_width / ground.pattern_size, 1e3) + 1e-6;
  let sharp = saturate(1.5 - blur);
  // Signed distance to the nearest edge of a cell.
  let inside = 0.5 - abs(2.0 * fract(0.5 * cells + 0.25) - 1.0);
  let wave = clamp(2.0 * inside / blur, vec2f(-1.0), vec2f(1.0)) * sharp;
  let width = 0.04;
  let middle = 0.5 - abs(inside) / blur;
  let covered = saturate(middle + 0.5 * width / blur) - saturate(middle - 0.5 * width / blur);
  let lines = mix(vec2f(width), covered, sharp);
  let share = select(0.5 - 0.5 * wave.x * wave.y, lines.x + lines.y - lines.x * lines.y, ground.pattern == GRID);
  return select(0.0, share, ground.pattern != 0u);
}
