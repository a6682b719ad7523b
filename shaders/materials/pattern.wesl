// The floor's texture: a checker or a grid, box-filtered over the ray's footprint.

import package::materials::bsdf::{Bsdf, smooth_bsdf};

const CHECKER = 1u;
const GRID = 2u;
// The width of a grid's lines, in cells.
const GRID_LINE_WIDTH = 0.04;

struct Pattern {
  // The floor's colour, and the pattern's.
  background: vec3f,
  // CHECKER or GRID.
  kind: u32,
  foreground: vec3f,
  cell_size: f32,
  // The camera's place within the pattern, in cells.
  offset: vec2f,
  // 1 if the colour tints the specular lobe too, as on a mirror floor, and otherwise 0.
  tints_specular: f32,
}

@group(0) @binding(28) var<uniform> pattern: Pattern;

// The share of the footprint that has the foreground's colour. `width` is that of the ray's cone.
fn pattern_coverage(point: vec3f, direction: vec3f, width: f32) -> f32 {
  let cells = point.xz / pattern.cell_size + pattern.offset;
  let slant = sqrt(direction.xz * direction.xz + direction.y * direction.y) / (abs(direction.y) + 1e-9);
  // The filter is narrower than the whole footprint, since samples across the pixel blur too.
  let blur = 0.6 * slant * min(width / pattern.cell_size, 1e3) + 1e-6;
  let sharp = saturate(1.5 - blur);
  // Signed distance to the nearest edge of a cell.
  let inside = 0.5 - abs(2.0 * fract(0.5 * cells + 0.25) - 1.0);
  let wave = clamp(2.0 * inside / blur, vec2f(-1.0), vec2f(1.0)) * sharp;
  let middle = 0.5 - abs(inside) / blur;
  let covered = saturate(middle + 0.5 * GRID_LINE_WIDTH / blur) - saturate(middle - 0.5 * GRID_LINE_WIDTH / blur);
  let lines = mix(vec2f(GRID_LINE_WIDTH), covered, sharp);
  return select(0.5 - 0.5 * wave.x * wave.y, lines.x + lines.y - lines.x * lines.y, pattern.kind == GRID);
}

// Colours the BSDF of a white floor.
fn patterned_bsdf(white: Bsdf, point: vec3f, direction: vec3f, width: f32) -> Bsdf {
  let color = mix(pattern.background, pattern.foreground, pattern_coverage(point, direction, width));
  let tint = mix(vec3f(1.0), color, pattern.tints_specular);
  return smooth_bsdf(white.normal, white.diffuse * color, white.specular * tint);
}
