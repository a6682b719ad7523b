// Follows a path from one specular lobe to the next. Every lobe is followed, and only a rough one takes a random
// number. The haze and the diffuse lobes on the way are handed to the caller, one segment at a time:
//
//     loop {
//       while find_next_hit(&path) { let segment = next_segment(&path); ... }
//       if !end_branch(&path) { break; }
//     }

import package::integrator::branches::{fork_at_film, fork_path, has_branch, next_branch};
import package::integrator::glitter::glitter;
import package::integrator::horizon::soften_horizon;
import package::integrator::interaction::Interaction;
import package::integrator::kinds::{EXCEPT_ON_FLOOR, includes, LAMP_IMAGES, SKY_LIGHT};
import package::integrator::path::{MAX_SEGMENTS, PathState, Segment, trace_ray};
import package::lights::route::reflected_route;
import package::lights::sky::sky_radiance;
import package::materials::bsdf::{bsdf_reflect, ScatteringSample};
import package::materials::materials::{material_bsdf, material_is_film, material_transmits};
import package::materials::microfacets::{mean_facet, rough_reflect, sample_facet};
import package::media::haze::{medium_span, transmittance};
import package::optics::cone::{cone_advance, cone_reflect, RayCone};
import package::optics::vector::largest;
import package::sampling::sampler::{sample_4d, Sampler, WAVE_STREAM};
import package::scene::bodies::{FLOOR, NOTHING};
import package::scene::camera::this_sample;
import package::scene::ray::{Ray, Receiver, slanted_footprint};
import package::shapes::floor::ground;
import package::shapes::intersection::hit_point;
import package::shapes::shapes::shape_face;

fn surface_interaction(path: PathState, point: vec3f, normal: vec3f, cone_width: f32) -> Interaction {
  let ray = path.ray;
  let hit = path.hit;
  let bsdf = material_bsdf(hit.body, point, normal, ray.direction, cone_width);
  let pixels = select(this_sample.spacing, this_sample.caustic_filter, path.rng.depth == 0u);
  // Behind glass the cone is far wider than the pixel's beam, and would wash out the shadows that a preview filters.
  let beam_width = max(abs(cone_advance(path.route.beam, hit.range).width), 0.1 * cone_width);
  let width = pixels * select(cone_width, beam_width, this_sample.shadow_filter > 0.0);
  let footprint = slanted_footprint(ray.direction, normal, width);
  return Interaction(Receiver(point, hit.body, footprint), ray.direction, bsdf, path.throughput, 0.0);
}

// Adds the glitter, and samples the rough lobe. A picture's first sample takes the mean facet.
@if(ROUGH)
fn scatter_roughly(path: ptr<function, PathState>, at: Interaction, cone: RayCone, curvature: f32) -> ScatteringSample {
  let rng = (*path).rng;
  if includes((*path).kinds, LAMP_IMAGES) {
    (*path).from_lamps += glitter(at, cone, curvature);
  }
  // All camera rays of one sample share a facet, so the reflections blur without grain. Each reflection along a path
  // takes numbers of its own.
  let pixel = select(rng.pixel, vec2u(0u), rng.depth == 0u) + vec2u(0u, (*path).segments << 13u);
  let u = sample_4d(Sampler(pixel, rng.index, rng.depth), WAVE_STREAM, false).xyz;
  let facet = select(sample_facet(at.bsdf, at.direction, u), mean_facet(at.bsdf, at.direction), rng.index == 0u);
  return rough_reflect(at.bsdf, at.direction, facet);
}

// Can a ray that hits nothing still scatter light on its way out?
@if(HAZE) const MISSES_SCATTER = true;
@else const MISSES_SCATTER = false;

// Traces the next ray of the path's branch, and returns whether that begins a segment.
fn find_next_hit(path: ptr<function, PathState>) -> bool {
  if !(*path).ended {
    trace_ray(path);
    (*path).ended = (*path).hit.body == NOTHING && !MISSES_SCATTER;
  }
  return !(*path).ended;
}

// Puts the path on its next branch, and returns whether it has one. The branch that ends sees the sky, even if it was
// cut short, since that is a better guess than black.
fn end_branch(path: ptr<function, PathState>) -> bool {
  if includes((*path).kinds, SKY_LIGHT) {
    (*path).from_sky += (*path).throughput * sky_radiance((*path).ray);
  }
  @if(GLASS || FILMS) if has_branch() {
    next_branch(path);
    return true;
  }
  return false;
}

// Gives the segment along the path's ray, and reflects the path at the surface where that ends.
fn next_segment(path: ptr<function, PathState>) -> Segment {
  let ray = (*path).ray;
  let hit = (*path).hit;
  let is_matte_floor = hit.body == FLOOR && ground.matte > 0.0;
  var segment: Segment;
  segment.end.direction = ray.direction;
  segment.route = ray.leaving * MAX_SEGMENTS + (*path).segments;
  @if(HAZE) {
    segment.medium = medium_span(ray, hit.range, (*path).throughput);
    (*path).throughput *= transmittance(segment.medium.column);
  }
  if hit.body != NOTHING {
    let point = hit_point(ray, hit);
    let face = shape_face(hit.body, point, ray.direction);
    let cone = cone_advance(ray.cone, hit.range);
    segment.end = surface_interaction(*path, point, face.normal, cone.width);
    var reflected = bsdf_reflect(segment.end.bsdf, ray.direction);
    @if(ROUGH) {
      (*path).roughness = segment.end.bsdf.rough.sigma;
      if (*path).roughness > 0.0 {
        reflected = scatter_roughly(path, segment.end, cone, face.curvature);
      }
    }
    (*path).ray = Ray(point, reflected.direction, cone_reflect(cone, face.curvature), hit.body);
    (*path).throughput *= reflected.weight;
    if is_matte_floor {
      segment.end.bsdf.diffuse *= soften_horizon(path, segment.end);
    }
    if hit.body == FLOOR && includes((*path).kinds, EXCEPT_ON_FLOOR) {
      segment.end.bsdf.diffuse = vec3f(0.0);
    }
    @if(GLASS) if material_transmits(hit.body) {
      fork_path(path, segment.end, cone);
    }
    @if(FILMS) if material_is_film(hit.body) {
      fork_at_film(path, segment.end, cone);
    }
    let cos_incidence = -dot(face.normal, ray.direction);
    (*path).route = reflected_route((*path).route, hit.body, hit.range, face.curvature, cos_incidence);
  }
  (*path).segments++;
  (*path).ended = hit.body == NOTHING || is_matte_floor || (*path).segments == MAX_SEGMENTS
    || largest((*path).throughput) <= (*path).cutoff;
  return segment;
}
