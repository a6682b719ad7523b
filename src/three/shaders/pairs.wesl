// What the pairs do to a surface's irradiance.

import package::optics::vector::{spherical_direction, unit};
import package::three::blurred::{blur_level, hidden_light, lookup_for, passed_light, vantage_of};
import package::three::paths::{gather_reflection, gather_refractions, reflectance};
import package::three::receiver::{combined, Gathered, gathered_from, Pixel, Receiver, scaled, Surface};
import package::three::shadows::{beam_visibility_past_balls, receiver_visibility, source_visibility};
import package::three::table::{
  AREA_LIGHT, BLURRED, caustic_scale, ENVIRONMENT_SUN, FILM_OPACITY, GLASS, has_part, intensity_towards, MIRROR, Pair,
  pair_at, pair_range, SHADOW_ATLAS, to_source,
};

// So many points of the ball tell how much of it is in a mesh's shadow.
const SHADOW_SAMPLES = 8;
// The golden angle as a share of a turn, which spreads those points evenly.
const GOLDEN_TURN = 0.382;
// To a catcher, a low light counts as if it fell at this cosine. Otherwise its caustic would be huge beside it.
const LEAST_COSINE = 0.2;

// How a material takes the pairs' light.
struct Uptake {
  // Its factors for an area light, and for the environment's sun.
  of_area_light: f32,
  of_sun: f32,
  // A shadow catcher wants each pair's light over all that the surface would get without balls or shadows. Of that,
  // this much is from the environment.
  is_relative: bool,
  of_environment: f32,
}

struct PairLight {
  gathered: Gathered,
  // What the ball hides where three.js draws no shadow: of an area light, or as a film.
  hidden: vec3f,
}

// The share of the ball's disc that the light reaches past the meshes.
fn lit_share(pair: Pair, to_light: vec3f) -> f32 {
  if !has_part(SHADOW_ATLAS) {
    return 1.0;
  }
  var sum = 0.0;
  for (var n = 0; n < SHADOW_SAMPLES; n++) {
    let sine2 = (f32(n) + 0.5) / f32(SHADOW_SAMPLES);
    sum += source_visibility(pair, spherical_direction(to_light, sqrt(1.0 - sine2), sqrt(sine2), GOLDEN_TURN * f32(n)));
  }
  return sum / f32(SHADOW_SAMPLES);
}

fn blurred_light(pair: Pair, surface: Surface) -> PairLight {
  let ball = pair.ball;
  let offset = to_source(pair.emitter, ball.center);
  let to_light = unit(offset);
  let range = length(offset);
  let nearness = min(pair.emitter.source.w * ball.radius / range, 1.0);
  // A near light puts more on the ball than on a disc through its centre.
  let spread = 2.0 / (1.0 + sqrt(1.0 - nearness * nearness)) / (range * range);
  let seen = lit_share(pair, to_light) * beam_visibility_past_balls(pair, surface.point);
  let irradiance = intensity_towards(pair.emitter, to_light, range) * (spread * seen);

  let vantage = vantage_of(surface, ball);
  let lookup = lookup_for(vantage, to_light, nearness);
  let passed = max(passed_light(ball, lookup, pair.emitter.width), vec3f());
  let hidden = max(hidden_light(lookup, blur_level(pair.emitter.width)), 0.0);
  // The light comes from all over the ball, so its highlight is no sharper than the ball is small.
  let direction = unit(vantage.sine * surface.normal - vantage.outward);
  let sharpness = surface.highlight_width2 / (surface.highlight_width2 + vantage.sine * vantage.sine);
  var gathered = scaled(gathered_from(surface, direction, irradiance * passed), sharpness);
  gathered.light = irradiance * passed;
  return PairLight(gathered, irradiance * (hidden * f32(pair.emitter.kind == AREA_LIGHT)));
}

// What a film's walls turn aside of the light that goes straight to a surface. The environment takes its own share.
fn film_shadow(pair: Pair, surface: Surface) -> vec3f {
  let leg = to_source(pair.emitter, surface.point);
  let direction = unit(leg);
  // The shadow's rim is dark and thinner than a pixel, so it takes a lattice of 13 points.
  var hidden = 0.0;
  for (var n = 0; n < 13; n++) {
    let point = surface.point + (f32(n - 6) * surface.dx + f32(5 * n % 13 - 6) * surface.dy) / 13.0;
    let offset = (pair.ball.center - point) / pair.ball.radius;
    let along = dot(offset, direction);
    let cosine = sqrt(saturate(1.0 - dot(offset, offset) + along * along));
    let ranges = (along + vec2f(-cosine, cosine)) * pair.ball.radius;
    let walls = step(vec2f(), ranges) * step(ranges * pair.emitter.source.w, vec2f(length(leg)));
    let through = 1.0 - walls * reflectance(pair.ball, cosine).x;
    hidden += f32(cosine > 0.0) * (1.0 - through.x * through.y) / 13.0;
  }
  let share = f32(pair.emitter.kind != ENVIRONMENT_SUN) * lit_share(pair, direction);
  let irradiance = intensity_towards(pair.emitter, direction, length(leg)) / dot(leg, leg);
  return irradiance * (saturate(dot(direction, surface.normal)) * share * hidden);
}

// `kind` is the pair's, as a constant.
fn pair_light(pair: Pair, kind: i32, surface: Surface) -> PairLight {
  var light = PairLight();
  if kind == BLURRED {
    light = blurred_light(pair, surface);
  } else {
    let receiver = Receiver(surface, false, Pixel());
    light.gathered = gather_reflection(pair, receiver);
    if kind == GLASS {
      light.gathered = combined(light.gathered, gather_refractions(pair, receiver));
      if pair.ball.transmission < 0.0 {
        light = PairLight(scaled(light.gathered, 1.0 / FILM_OPACITY), film_shadow(pair, surface) / FILM_OPACITY);
      }
    }
  }
  return light;
}

// The share of a pair's light that a surface takes.
fn share_of(pair: Pair, surface: Surface, uptake: Uptake) -> f32 {
  let emitter = pair.emitter;
  var share = pair.ball.opacity * select(1.0, uptake.of_area_light, emitter.kind == AREA_LIGHT);
  share *= select(1.0, uptake.of_sun, emitter.kind == ENVIRONMENT_SUN);
  if surface.receives_shadow {
    let seen = receiver_visibility(pair.ball, surface.point, unit(cross(surface.dx, surface.dy)));
    share *= mix(1.0, seen, emitter.shadow_intensity);
  }
  if uptake.is_relative {
    let cosine = max(dot(unit(to_source(emitter, pair.ball.center)), surface.normal), LEAST_COSINE);
    share /= uptake.of_environment + pair.direct_irradiance * cosine + 1e-30;
  }
  return share;
}

fn with_kind(before: PairLight, kind: i32, surface: Surface, uptake: Uptake) -> PairLight {
  if !has_part(kind) {
    return before;
  }
  var sum = before;
  let range = pair_range(kind);
  for (var index = range.x; index < range.y; index++) {
    let pair = pair_at(index);
    let light = pair_light(pair, kind, surface);
    let share = share_of(pair, surface, uptake);
    sum = PairLight(combined(sum.gathered, scaled(light.gathered, share)), sum.hidden + light.hidden * share);
    if index + 1 == range.y {
      break;
    }
  }
  return sum;
}

// The user's scale fades the shadows too, but deepens none.
fn light_of_pairs(surface: Surface, uptake: Uptake) -> PairLight {
  var sum = with_kind(PairLight(), GLASS, surface, uptake);
  sum = with_kind(sum, MIRROR, surface, uptake);
  sum = with_kind(sum, BLURRED, surface, uptake);
  return PairLight(scaled(sum.gathered, caustic_scale()), sum.hidden * min(caustic_scale(), 1.0));
}
