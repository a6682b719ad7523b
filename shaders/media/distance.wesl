// Distance sampling for single scattering. Each light, and each pair of light and body, gets its own points
// along a ray: only where it can shine, and most where it is brightest.

import package::media::free_flight::range_to_column;
import package::media::haze::{haze, medium_receiver, MediumSample, MediumSpan, span_within};
import package::optics::medium::{medium_column, medium_density};
import package::optics::vector::pixel_noise;
import package::scene::bounds::{LightBounds, nearest_focus};
import package::scene::camera::this_sample;
import package::scene::limits::NEAREST;

// The number of points along a ray for each sample of the picture, unless the light is smooth there.
const DISTANCE_SAMPLES = 3u;
// The number through the cone behind a glass ball, which has a fold on each side and a bright axis.
const FOCAL_SAMPLES = 12u;
// Over a finished picture, each point along a ray visits this many strata.
const DISTANCE_STRATA = 65u;

// A pdf over `interval` in proportion to 1 / (width + |t - pivot|)^2. It serves as equiangular sampling does
// (Kulla and Fajardo 2012), but its inverse needs no tangent. For light that does not fade the width is negative,
// and the pdf is in proportion to the haze's density and transmittance instead.
struct DistanceDistribution {
  interval: vec2f,
  pivot: f32,
  width: f32,
}

fn distance_distribution(span: MediumSpan, bounds: LightBounds) -> DistanceDistribution {
  let interval = span_within(span, bounds.cone);
  @if(GLASS) let to_apex = nearest_focus(bounds, span.ray.origin, span.ray.direction) - span.ray.origin;
  @else let to_apex = bounds.cone.apex - span.ray.origin;
  let pivot = clamp(dot(to_apex, span.ray.direction), interval.x, interval.y);
  let width = distance(to_apex, pivot * span.ray.direction) + bounds.core_radius + NEAREST;
  return DistanceDistribution(interval, pivot, select(width, -1.0, bounds.core_radius < 0.0));
}

// One point is enough where the light is smooth: far from a convex mirror, or in the sunlit haze of a planet.
// But that haze fills the picture, so its first sample, which may be shown alone, takes them all.
fn distance_sample_count(distribution: DistanceDistribution, bounds: LightBounds) -> u32 {
  @if(GLASS) if any(bounds.focal_line != vec3f(0.0)) {
    let count = select(FOCAL_SAMPLES, 2u, distribution.width > bounds.smooth_beyond);
    return select(0u, count, distribution.interval.y > distribution.interval.x);
  }
  let is_smooth_planet = haze.layer.radius > 0.0 && this_sample.index > 0u;
  let is_smooth = select(distribution.width > bounds.smooth_beyond, is_smooth_planet, bounds.core_radius < 0.0);
  return select(0u, select(DISTANCE_SAMPLES, 1u, is_smooth), distribution.interval.y > distribution.interval.x);
}

// This sample's offset within each point's share of the distribution. Neighbouring pixels visit the strata in
// different orders, so their errors cancel, and each has the midpoint rule once it has visited them all.
fn distance_offset(pixel: vec2u) -> f32 {
  let rotation = floor(pixel_noise(vec2f(pixel)) * f32(DISTANCE_STRATA)) * this_sample.haze_dither;
  return fract(rotation / f32(DISTANCE_STRATA) + this_sample.haze_shift);
}

struct DistanceSample {
  range: f32,
  // The haze's density at that range, over the pdf.
  weight: f32,
}

fn sample_near_light(span: MediumSpan, distribution: DistanceDistribution, u: f32) -> DistanceSample {
  let limits = distribution.interval - distribution.pivot;
  let cdf = limits / (distribution.width + abs(limits));
  let x = mix(cdf.x, cdf.y, u);
  let growth = 1.0 / max(1.0 - abs(x), 1e-6);
  let t = clamp(distribution.pivot + distribution.width * x * growth, distribution.interval.x, distribution.interval.y);
  return DistanceSample(t, medium_density(span.crossing, t) * (cdf.y - cdf.x) * distribution.width * growth * growth);
}

// Free-flight sampling of the channel that sees farthest, so that no channel's weight is unbounded.
fn sample_even_light(span: MediumSpan, u: f32) -> DistanceSample {
  // Below this optical depth, 1 - exp(-depth) would lose its digits.
  let depth = max(min(min(haze.extinction.r, haze.extinction.g), haze.extinction.b) * span.column, 0.01);
  let opacity = 1.0 - exp(-min(depth, 80.0));
  let transmitted = max(1.0 - u * opacity, 1e-7);
  let column_per_depth = span.column / depth;
  let range = range_to_column(span, -log(transmitted) * column_per_depth);
  return DistanceSample(range, column_per_depth * opacity / transmitted);
}

// Point `n` of `count` along the span.
fn sample_distance(
  span: MediumSpan, distribution: DistanceDistribution, n: u32, count: u32, offset: f32,
) -> MediumSample {
  let u = (f32(n) + offset) / f32(count);
  var found: DistanceSample;
  if distribution.width < 0.0 {
    found = sample_even_light(span, u);
  } else {
    found = sample_near_light(span, distribution, u);
  }
  let t = found.range;
  let weight = found.weight / f32(count);
  let gap = 0.5 * weight / (max(medium_density(span.crossing, t), 1e-3) * f32(this_sample.index + 1u));
  let throughput = span.throughput * haze.albedo * haze.extinction * weight;
  return MediumSample(medium_receiver(span.ray, t, gap), throughput, medium_column(span.crossing, t));
}
