// Which lights and pairs a receiver takes: all that can light it, or a few that are chosen by importance.

import package::lights::emitter::{Emitter, emitter_falloff, is_distant};
import package::lights::lights::{FluxEstimate, lights, PairList, pairs};
import package::media::haze::{MediumSpan, span_within};
import package::optics::vector::largest;
import package::sampling::reservoir::{Reservoir, reservoir_update, reservoir_weight};
import package::scene::bodies::counts;
import package::scene::bounds::{BoundingCone, cone_contains};
import package::scene::limits::{BRIGHTEST, NEAREST};
import package::scene::ray::leg_to;

// A pair is chosen from at most this many candidates, so its cost does not grow with the scene.
const MAX_CANDIDATES = 8u;
const MAX_SPOT_CONES = 96u;

struct LightSet {
  // Bit i stands for lights[i].
  mask: u32,
  // 1 / the probability that each light was chosen.
  weight: f32,
}

struct LightSelection {
  direct: LightSet,
  connected: LightSet,
}

// A narrow spotlight's light lies within a few cones. A mask here has a bit in x for each light's direct light,
// and one in y for its light by way of specular bodies.
struct SpotCone {
  cone: BoundingCone,
  mask: vec2u,
}

struct LightCulling {
  // The mask of the light that no cone bounds.
  unbounded: vec2u,
  cone_count: u32,
}

@group(0) @binding(27) var<uniform> light_culling: LightCulling;
@group(0) @binding(29) var<uniform> spot_cones: array<SpotCone, MAX_SPOT_CONES>;

// Every light, less the spotlights whose cones miss both a span of haze and the point at its end.
fn all_lights(span: MediumSpan, end: vec3f) -> LightSelection {
  var mask = light_culling.unbounded;
  @if(LOCAL_LIGHTS) for (var n = 0u; n < light_culling.cone_count; n++) {
    var is_lit = cone_contains(spot_cones[n].cone, end);
    @if(HAZE) {
      let interval = span_within(span, spot_cones[n].cone);
      is_lit |= interval.y > interval.x;
    }
    mask |= select(vec2u(0u), spot_cones[n].mask, is_lit);
  }
  return LightSelection(LightSet(mask.x, 1.0), LightSet(mask.y, 1.0));
}

fn direct_importance(emitter: Emitter, point: vec3f, normal: vec3f) -> f32 {
  let leg = leg_to(emitter.source, point);
  let cosine = select(saturate(dot(leg.direction, normal)), 1.0, all(normal == vec3f(0.0)));
  let falloff = select(1.0 / (leg.range * leg.range + emitter.radius * emitter.radius), 1.0, is_distant(emitter));
  // The rim of a sized light may shine where its centre does not.
  let rim = select(0.0, 0.05, emitter.radius > 0.0);
  let facing = cosine * emitter_falloff(emitter, leg.direction) + rim;
  return min(largest(emitter.intensity) * falloff, BRIGHTEST) * facing;
}

fn estimated_importance(estimate: FluxEstimate, point: vec3f) -> f32 {
  let offset = estimate.center - point;
  return estimate.flux / (dot(offset, offset) + estimate.radius * estimate.radius + NEAREST * NEAREST);
}

// One light for the direct light, and one for the connected. `normal` is zero in haze.
fn one_light(point: vec3f, normal: vec3f, u: vec2f) -> LightSelection {
  var direct = Reservoir(u.x, 0.0, 0.0);
  var connected = Reservoir(u.y, 0.0, 0.0);
  var masks = vec2u(0u);
  for (var index = 0u; index < counts.lights; index++) {
    let takes = vec2(
      reservoir_update(&direct, direct_importance(lights[index].emitter, point, normal)),
      reservoir_update(&connected, estimated_importance(lights[index].estimate, point)),
    );
    masks = select(masks, vec2u(1u << index), takes);
  }
  let weights = vec2f(reservoir_weight(direct), reservoir_weight(connected));
  return LightSelection(LightSet(masks.x, weights.x), LightSet(masks.y, weights.y));
}

struct PairSample {
  index: u32,
  // 1 / the probability that the pair was chosen.
  weight: f32,
}

// Splits a list of pairs into `strata` runs, and picks one pair from run `n` by resampled importance sampling
// (Talbot 2005).
fn resample_pair(list: PairList, n: u32, strata: u32, point: vec3f, u: vec2f) -> PairSample {
  let run = list.first + list.count * vec2u(n, n + 1u) / strata;
  let candidate_count = min(run.y - run.x, MAX_CANDIDATES);
  let stride = f32(run.y - run.x) / f32(candidate_count);
  var reservoir = Reservoir(u.x, 0.0, 0.0);
  var chosen = run.x;
  for (var k = 0u; k < candidate_count; k++) {
    let index = min(run.x + u32((f32(k) + u.y) * stride), run.y - 1u);
    chosen = select(chosen, index, reservoir_update(&reservoir, estimated_importance(pairs[index].estimate, point)));
  }
  return PairSample(chosen, stride * reservoir_weight(reservoir));
}

// Pair `n` of the `strata` that stand for a list.
fn sample_pair(list: PairList, n: u32, strata: u32, point: vec3f, u: vec2f) -> PairSample {
  @if(SAMPLED_PAIRS || BOUNCES) if strata < list.count {
    return resample_pair(list, n, strata, point, u);
  }
  return PairSample(list.first + n, 1.0);
}
