// The specular part of a path, from mirror to mirror. Every specular lobe is followed, and only waves take a random
// number. The haze and the diffuse lobes on the way are handed to the caller, one segment at a time.

import package::film::display::{display, layers};
import package::integrator::branches::{fork_path, has_branch, next_branch};
import package::integrator::glitter::glitter;
import package::integrator::horizon::soften_horizon;
import package::integrator::sampler::{sample_4d, Sampler, WAVE_STREAM};
import package::lights::lamps::lamp_emission;
import package::lights::sky::sky_radiance;
import package::materials::bsdf::{bsdf_reflect, ScatteringSample};
import package::materials::materials::material_bsdf;
import package::materials::waves::{mean_facet, rough_reflect, sample_facet};
import package::media::haze::{medium_span, MediumSpan, transmittance};
import package::optics::cone::{cone_advance, cone_reflect, RayCone};
import package::optics::vector::largest;
import package::scene::bodies::{counts, FLOOR, NOTHING};
import package::scene::camera::this_sample;
import package::scene::interaction::{Interaction, path_albedo, slanted_footprint};
import package::scene::rays::{Hit, hit_point, intersect, Ray};
import package::shapes::floor::ground;
import package::shapes::shapes::shape_face;

const MAX_SEGMENTS = 10u;
// It ends once its throughput has fallen to this share of what it started with.
const MIN_THROUGHPUT = 1e-3;

struct PathState {
  ray: Ray,
  throughput: vec3f,
  // The throughput below which it ends.
  cutoff: f32,
  segments: u32,
  ended: bool,
  // It draws the Compare view's ordinary ray tracer, which has no specular connections and no glints.
  conventional: bool,
  // The radiance that it has collected from lamps, from their glitter, and from the sky on branches that have ended.
  emission: vec3f,
  rng: Sampler,
  // The RMS slope of the waves that its ray leaves, or 0.
  roughness: f32,
}

// One straight stretch of a path, and what can scatter light along it.
struct Segment {
  // Empty without haze.
  medium: MediumSpan,
  // Where it ends. The throughput is zero if the ray left the scene.
  end: Interaction,
}

fn start_path(ray: Ray, throughput: vec3f, conventional: bool, rng: Sampler) -> PathState {
  let cutoff = MIN_THROUGHPUT * largest(throughput);
  return PathState(ray, throughput, cutoff, 0u, false, conventional, vec3f(0.0), rng, 0.0);
}

fn scatters(segment: Segment) -> bool {
  return any(path_albedo(segment.end) > vec3f(0.0)) || segment.medium.crossing.end > segment.medium.crossing.start;
}

// Next-event estimation counts all the light that a scattered path could hit, except in the conventional
// tracer, which can find a lamp in a mirror only by hitting it.
// Radiance that is read back leaves out lamps that are seen directly.
fn adds_lamp_emission(path: PathState) -> bool {
  let is_mirrored = path.segments > 0u;
  if path.rng.depth > 0u {
    return path.conventional && is_mirrored;
  }
  return layers.glints > 0.0 && (is_mirrored || display.for_viewing != 0u);
}

fn surface_interaction(ray: Ray, hit: Hit, normal: vec3f, throughput: vec3f) -> Interaction {
  let point = hit_point(ray, hit);
  let cone_width = cone_advance(ray.cone, hit.range).width;
  let bsdf = material_bsdf(hit.body, point, normal, ray.direction, cone_width);
  let footprint = slanted_footprint(ray.direction, normal, this_sample.spacing * cone_width);
  return Interaction(point, hit.body, ray.direction, bsdf, footprint, throughput, 0.0);
}

// Adds the glitter, and samples the rough lobe. A picture's first sample takes the mean facet.
@if(WAVES)
fn meet_waves(path: ptr<function, PathState>, at: Interaction, cone: RayCone, curvature: f32) -> ScatteringSample {
  let rng = (*path).rng;
  // For a path that has scattered, the connections have counted this light.
  if rng.depth == 0u && layers.glints > 0.0 {
    (*path).emission += glitter(at, cone, curvature);
  }
  // All camera rays of one sample share a facet, so the reflections blur without grain.
  let pixel = select(rng.pixel, vec2u(0u), rng.depth == 0u);
  let u = sample_4d(Sampler(pixel, rng.index, rng.depth), WAVE_STREAM, false).xyz;
  let facet = select(sample_facet(at.bsdf, at.direction, u), mean_facet(at.bsdf, at.direction), rng.index == 0u);
  return rough_reflect(at.bsdf, at.direction, facet);
}

// Traces the path's ray, and reflects it at the surface that it hits.
fn next_segment(path: ptr<function, PathState>) -> Segment {
  let ray = (*path).ray;
  let hit = intersect(ray);
  let is_matte_floor = hit.body == FLOOR && ground.matte > 0.0;
  var segment: Segment;
  @if(SIZED_LIGHTS) if adds_lamp_emission(*path) {
    let any_size = (*path).conventional && (*path).segments > 0u;
    (*path).emission += (*path).throughput * lamp_emission(ray, hit.range, (*path).roughness, any_size);
  }
  @if(HAZE) {
    segment.medium = medium_span(ray, hit.range, (*path).throughput);
    (*path).throughput *= transmittance(segment.medium.column);
  }
  if hit.body != NOTHING {
    let face = shape_face(hit.body, hit_point(ray, hit), ray.direction);
    segment.end = surface_interaction(ray, hit, face.normal, (*path).throughput);
    var reflected = bsdf_reflect(segment.end.bsdf, ray.direction);
    @if(WAVES) {
      (*path).roughness = segment.end.bsdf.rough.sigma;
      if (*path).roughness > 0.0 {
        reflected = meet_waves(path, segment.end, cone_advance(ray.cone, hit.range), face.curvature);
      }
    }
    let cone = cone_reflect(cone_advance(ray.cone, hit.range), face.curvature);
    (*path).ray = Ray(segment.end.point, reflected.direction, cone, hit.body);
    (*path).throughput *= reflected.weight;
    if is_matte_floor {
      segment.end.throughput = soften_horizon(path, segment.end);
    }
    @if(GLASS) if hit.body < counts.glass_spheres {
      fork_path(path, segment.end, cone_advance(ray.cone, hit.range));
    }
  }
  (*path).segments++;
  (*path).ended = hit.body == NOTHING || is_matte_floor || (*path).segments == MAX_SEGMENTS
    || largest((*path).throughput) <= (*path).cutoff;
  @if(GLASS) while (*path).ended && has_branch() {
    (*path).emission += layers.sky * (*path).throughput * sky_radiance((*path).ray);
    next_branch(path);
  }
  return segment;
}

// Skips the segments that scatter nothing, so that neighbouring pixels do their lighting together.
fn next_scattering_segment(path: ptr<function, PathState>) -> Segment {
  var segment: Segment;
  loop {
    segment = next_segment(path);
    if (*path).ended || scatters(segment) {
      break;
    }
  }
  return segment;
}
