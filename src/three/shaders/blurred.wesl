// What a ball does to a wide light, or rough glass to any light, from the table that src/three/blur-table.ts fills.

import package::optics::vector::unit;
import package::three::host::blur_sample;
import package::three::receiver::Surface;
import package::three::table::{Ball, BLURRED, has_part};

// The table has a slot for each kind of ball, with what it changes. The first has the light that any ball hides.
const BLUR_SLOTS = 6;
const HIDDEN_SLOT = 0;
const METAL_SLOT = 1;
// A slot has a level for each width of blur, in radians.
const BLUR_LEVELS = 12;
const LEAST_BLUR = 0.015;
const BLUR_STEP = 1.6;
// The length of the mean path through a ball, in radii.
const MEAN_CHORD = 1.8;
// A floor may cut into a ball by this many radii, and still have its shadow.
const SUNKEN = 0.2;

// How a surface's point lies from a ball.
struct Vantage {
  // From the centre to the point.
  outward: vec3f,
  // The sine of the ball's angular radius, or 0 for a point that is on it or deep inside.
  sine: f32,
  normal: vec3f,
}

// Where to read the table for one light, and how much a surface takes of the flux vectors there.
struct Lookup {
  place: vec2f,
  // A flux vector has a part away from the centre, and a part away from the shadow's axis.
  facing: vec2f,
}

fn vantage_of(surface: Surface, ball: Ball) -> Vantage {
  let offset = surface.point - ball.center;
  let range = length(offset) / ball.radius;
  let is_outside = range > select(1.001, 1.0 - SUNKEN, dot(offset, surface.normal) < 0.0);
  return Vantage(unit(offset), select(0.0, 1.0 / max(range, 1.0), is_outside), surface.normal);
}

// The table's level for a width of blur. src/three/blur-table.ts has the same formula.
fn blur_level(width: f32) -> f32 {
  return min(log2(max(width / LEAST_BLUR, 1.0)) / log2(BLUR_STEP), f32(BLUR_LEVELS - 1));
}

// For a light in this direction. `nearness` is the ball's radius over the light's distance, and the table is for 0.
// Paths are reversible, so a nearer light spreads the rays much as a nearer point does. The row is chosen as if the
// ball's angular radii from the light and from the point were added.
fn lookup_for(vantage: Vantage, to_light: vec3f, nearness: f32) -> Lookup {
  let b = vantage.sine;
  let nearer = min(b * sqrt(1.0 - 0.5 * nearness * nearness) + nearness * sqrt(1.0 - 0.5 * b * b), 1.0);
  let sine = select(b, nearer, nearness > 0.0);
  let row = sine / (1.0 + sqrt(1.0 - sine * sine));
  // The chords from the point's direction to the two ends of the shadow's axis.
  let to_shadow = length(vantage.outward + to_light);
  let to_source = distance(vantage.outward, to_light);
  let cosine = -dot(vantage.outward, to_light);
  let outward = dot(vantage.normal, vantage.outward);
  let sideways = (dot(vantage.normal, to_light) + outward * cosine) / (0.5 * to_shadow * to_source + 1e-4);
  // A vector's irradiance is right only while the whole ball is above the surface's horizon. As it sets, this fades.
  let risen = saturate(1.0 - outward / (b + 1e-30));
  let facing = -b * b * risen * vec2f(min(outward, 0.0), sideways * b / (sine + 1e-30));
  return Lookup(vec2f(to_shadow / (to_shadow + row * to_source + 1e-30), row), facing);
}

// The irradiances of a texel's two flux vectors, for each unit that the ball's centre gets.
fn irradiances(lookup: Lookup, slot: i32, level: f32) -> vec2f {
  let texel = blur_sample(vec3f(lookup.place, (f32(slot * BLUR_LEVELS) + level + 0.5) / f32(BLUR_SLOTS * BLUR_LEVELS)));
  return vec2f(dot(texel.xy, lookup.facing), dot(texel.zw, lookup.facing));
}

// What would have come through the space that the ball takes.
fn hidden_light(lookup: Lookup, level: f32) -> f32 {
  return irradiances(lookup, HIDDEN_SLOT, level).y;
}

// The colour that a ball gives to the second flux vector.
fn blurred_tint(ball: Ball) -> vec3f {
  let glass = ball.color * exp2(-MEAN_CHORD * ball.absorption) * ball.transmission;
  return select(glass, mix(vec3f(0.04), ball.color, ball.metalness), ball.blur_slot == METAL_SLOT);
}

// What comes by way of the ball, of a light of this width.
fn passed_light(ball: Ball, lookup: Lookup, width: f32) -> vec3f {
  let level = blur_level(length(vec2f(width, ball.blur)));
  let parts = irradiances(lookup, ball.blur_slot, level);
  return parts.x + hidden_light(lookup, level) + blurred_tint(ball) * parts.y;
}

// That light less the hidden light. `level` is that of the width. For polished balls it takes only one sample.
fn changed_light(ball: Ball, lookup: Lookup, width: f32, level: f32) -> vec3f {
  if has_part(BLURRED) {
    return passed_light(ball, lookup, width) - hidden_light(lookup, level);
  }
  let parts = irradiances(lookup, ball.blur_slot, level);
  return parts.x + blurred_tint(ball) * parts.y;
}
