// The state of a path while it follows specular lobes, and the segments that it is made of.

import package::integrator::interaction::{Interaction, path_albedo};
import package::integrator::kinds::{includes, LAMP_HITS, LAMP_IMAGES, LAMPS_IN_SIGHT, TRACED_GLINTS};
import package::lights::route::{defocus_at, has_solver, Route, start_route};
import package::lights::lamps::{lamp_emission, traced_glints};
import package::materials::materials::material_scatters;
import package::media::haze::MediumSpan;
import package::optics::vector::largest;
import package::sampling::sampler::Sampler;
import package::scene::bodies::FLOOR;
import package::scene::camera::this_sample;
import package::scene::limits::FAR;
import package::scene::ray::Ray;
import package::shapes::intersection::{Hit, intersect};

const MAX_SEGMENTS = 10u;
// The spread of a ray's cone after scattering. Caustics and patterns are then averaged over 2% of their distance.
const SCATTERED_SPREAD = 0.02;

struct PathState {
  // The ray of the next segment, and once it has been traced, what it hits.
  ray: Ray,
  hit: Hit,
  throughput: vec3f,
  // The throughput below which the path ends.
  cutoff: f32,
  // The number of segments so far, which is also the number of specular events behind the ray.
  segments: u32,
  ended: bool,
  // The kinds of light that the path gathers.
  kinds: u32,
  // The radiance that the path has found without scattering: from lamps and their glitter, and from the sky.
  from_lamps: vec3f,
  from_sky: vec3f,
  rng: Sampler,
  // The RMS slope of the surface that the ray leaves, or 0.
  roughness: f32,
  route: Route,
  // The least radius in pixels by which the lens blurs anything that the path has met.
  defocus: f32,
}

// Traces the path's ray, and adds the light of any lamps on its way.
fn trace_ray(path: ptr<function, PathState>) {
  let ray = (*path).ray;
  (*path).hit = intersect(ray);
  // A bare mirror floor has no outline and no detail of its own.
  @if(LENS) if (*path).hit.body != FLOOR || material_scatters(FLOOR) {
    (*path).defocus = min((*path).defocus, defocus_at((*path).route, (*path).hit.range));
  }
  @if(SIZED_LIGHTS) {
    let lamps = (*path).kinds & select(LAMP_IMAGES | LAMP_HITS, LAMPS_IN_SIGHT, (*path).segments == 0u);
    if lamps != 0u {
      let any_size = includes(lamps, LAMP_HITS);
      let radiance = lamp_emission(ray, (*path).route, (*path).hit.range, (*path).roughness, any_size);
      (*path).from_lamps += (*path).throughput * radiance;
    }
  }
  @if(LONG_ROUTES) if includes((*path).kinds, TRACED_GLINTS) && !has_solver((*path).route, (*path).segments) {
    (*path).from_lamps += traced_glints(ray, (*path).route, (*path).hit.range, (*path).roughness, (*path).throughput);
  }
}

fn start_path(ray: Ray, throughput: vec3f, kinds: u32, rng: Sampler) -> PathState {
  let cutoff = this_sample.min_throughput * largest(throughput);
  let route = start_route(ray.cone);
  return PathState(ray, Hit(), throughput, cutoff, 0u, false, kinds, vec3f(0.0), vec3f(0.0), rng, 0.0, route, FAR);
}

// One straight piece of a path, and what can scatter light along it.
struct Segment {
  // The span is empty without haze.
  medium: MediumSpan,
  // The surface where the segment ends. Its throughput is zero if the ray left the scene.
  end: Interaction,
  // A number that is the same for segments at the same depth of a path that leave the same body.
  route: u32,
}

fn scatters(segment: Segment) -> bool {
  return any(path_albedo(segment.end) > vec3f(0.0)) || segment.medium.crossing.end > segment.medium.crossing.start;
}
