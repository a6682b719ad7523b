// The state of a path while it follows specular lobes, and the segments that it is made of.

import package::integrator::interaction::{Interaction, path_albedo};
import package::integrator::kinds::{includes, SKY_LIGHT};
import package::lights::sky::sky_radiance;
import package::media::haze::MediumSpan;
import package::optics::vector::largest;
import package::sampling::sampler::Sampler;
import package::scene::ray::Ray;

const MAX_SEGMENTS = 10u;
// A path ends when its throughput falls below this fraction of its initial value.
const MIN_THROUGHPUT = 1e-3;
// The spread of a ray's cone after scattering. Caustics and patterns are then averaged over 2% of their distance.
const SCATTERED_SPREAD = 0.02;

struct PathState {
  ray: Ray,
  throughput: vec3f,
  // The throughput below which the path ends.
  cutoff: f32,
  // The number of segments so far, which is also the number of specular events behind the ray.
  segments: u32,
  ended: bool,
  // The kinds of light that the path gathers.
  kinds: u32,
  // The radiance that the path has found without scattering: from lamps and their glitter, and from the sky on
  // the branches that have ended.
  from_lamps: vec3f,
  from_sky: vec3f,
  rng: Sampler,
  // The RMS slope of the surface that the ray leaves, or 0.
  roughness: f32,
}

fn start_path(ray: Ray, throughput: vec3f, kinds: u32, rng: Sampler) -> PathState {
  let cutoff = MIN_THROUGHPUT * largest(throughput);
  return PathState(ray, throughput, cutoff, 0u, false, kinds, vec3f(0.0), vec3f(0.0), rng, 0.0);
}

// The sky's radiance along the ray of a branch that has ended. A branch that was cut short sees the sky too, which is a
// better guess than black.
fn sky_at_end(path: PathState) -> vec3f {
  return f32(includes(path.kinds, SKY_LIGHT)) * path.throughput * sky_radiance(path.ray);
}

// One straight stretch of a path, and what can scatter light along it.
struct Segment {
  // The span is empty without haze.
  medium: MediumSpan,
  // The surface where the segment ends. Its throughput is zero if the ray left the scene.
  end: Interaction,
}

fn scatters(segment: Segment) -> bool {
  return any(path_albedo(segment.end) > vec3f(0.0)) || segment.medium.crossing.end > segment.medium.crossing.start;
}
