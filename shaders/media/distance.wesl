// Distance sampling for single scattering. Each light, and each pair of light and mirror, gets its own points
// along a ray: only where it can shine, and most where it is brightest.

import package::lights::bounds::LightBounds;
import package::materials::bsdf::Bsdf;
import package::media::haze::{haze, MediumSpan, span_within};
import package::optics::cone::cone_advance;
import package::optics::medium::{medium_column, medium_density};
import package::optics::vector::{largest, pixel_noise};
import package::scene::bodies::NOTHING;
import package::scene::camera::{camera, this_sample};
import package::scene::interaction::{Footprint, Interaction};
import package::scene::limits::NEAREST;

// Points along a ray for each sample of the picture, unless the light is smooth there.
const DISTANCE_SAMPLES = 3u;
// Over a finished picture, each of those points visits this many strata.
const DISTANCE_STRATA = 65u;

// A pdf over `interval` in proportion to 1 / (width + |t - pivot|)^2. It serves as equiangular sampling does
// (Kulla and Fajardo 2012), but its inverse needs no tangent.
struct DistanceDistribution {
  interval: vec2f,
  pivot: f32,
  width: f32,
}

fn distance_distribution(span: MediumSpan, bounds: LightBounds) -> DistanceDistribution {
  if bounds.core_radius < 0.0 {
    // The light is even, so favour the haze that is dense and not yet hidden by nearer haze.
    let crossing = span.crossing;
    let width = (crossing.end - crossing.start) / max(largest(haze.extinction) * span.column, 2.0);
    let pivot = clamp(crossing.densest, crossing.start, crossing.start + 2.0 * width);
    return DistanceDistribution(vec2f(crossing.start, crossing.end), pivot, width + NEAREST);
  }
  let interval = span_within(span, bounds.cone);
  let to_apex = bounds.cone.apex - span.ray.origin;
  let pivot = clamp(dot(to_apex, span.ray.direction), interval.x, interval.y);
  return DistanceDistribution(interval, pivot, distance(to_apex, pivot * span.ray.direction) + bounds.core_radius + NEAREST);
}

// One point is enough where the light is smooth: far from a convex mirror, or in the sunlit haze of a planet.
fn distance_sample_count(distribution: DistanceDistribution, bounds: LightBounds) -> u32 {
  let is_smooth = select(distribution.width > bounds.smooth_beyond, haze.layer.radius > 0.0, bounds.core_radius < 0.0);
  return select(0u, select(DISTANCE_SAMPLES, 1u, is_smooth), distribution.interval.y > distribution.interval.x);
}

// This sample's offset within each point's share of the distribution. Neighbouring pixels visit the strata in
// different orders, so their errors cancel, and each has the midpoint rule once it has visited them all.
fn distance_offset(pixel: vec2u) -> f32 {
  // In a stretched picture that would show as a coarse pattern, and a planet's haze is smooth enough without it.
  let is_dithered = (camera.stretch == 1.0) | (haze.layer.radius == 0.0);
  let rotation = floor(pixel_noise(vec2f(pixel)) * f32(DISTANCE_STRATA)) * f32(is_dithered);
  return fract(rotation / f32(DISTANCE_STRATA) + this_sample.haze_shift);
}

// Point `n` of `count`. Its throughput includes the scattering coefficient, over the pdf.
fn sample_distance(span: MediumSpan, distribution: DistanceDistribution, n: u32, count: u32, offset: f32) -> Interaction {
  let limits = distribution.interval - distribution.pivot;
  let cdf = limits / (distribution.width + abs(limits));
  let share = (cdf.y - cdf.x) / f32(count);
  let u = cdf.x + share * (f32(n) + offset);
  let stretch = 1.0 / max(1.0 - abs(u), 1e-6);
  let t = clamp(distribution.pivot + distribution.width * u * stretch, distribution.interval.x, distribution.interval.y);
  let inverse_pdf = share * distribution.width * stretch * stretch;

  let ray = span.ray;
  // The samples so far lie about this far apart along the ray.
  let gap = 0.5 * inverse_pdf / f32(this_sample.index + 1u);
  let footprint = Footprint(this_sample.spacing * cone_advance(ray.cone, t).width, gap * ray.direction);
  let throughput = span.throughput * haze.albedo * haze.extinction * (inverse_pdf * medium_density(span.crossing, t));
  let point = ray.origin + t * ray.direction;
  return Interaction(point, NOTHING, ray.direction, Bsdf(), footprint, throughput, medium_column(span.crossing, t));
}
