// The photons kernel: one invocation for each photon. It follows every specular lobe, as a ray from the camera does,
// and leaves its flux wherever it can scatter after two or more of them. The light kernels solve shorter paths.

import package::film::tally::deposit;
import package::integrator::branches::fork_count;
import package::integrator::interaction::{contribution, medium_interaction};
import package::integrator::path::{PathState, start_path};
import package::integrator::specular::{end_branch, find_next_hit, next_segment};
import package::lights::charts::{ChartPoint, charts, depth_in_view, haze_chart, in_haze, is_charted, on_surface};
import package::lights::importance::{CellSample, emission, MAX_IMPORTANCE, pilot_importance, sample_cell};
import package::lights::photon_targets::{emit_photon, PhotonTarget, target_at};
import package::lights::sampling::LightSample;
import package::lights::shadows::visibility_along;
import package::materials::materials::material_is_film;
import package::media::distance::{distance_distribution, sample_distance};
import package::media::haze::{haze_column, MediumSpan};
import package::optics::cone::RayCone;
import package::optics::vector::largest;
import package::sampling::sampler::Sampler;
import package::scene::batch::{batch, BATCH_WORKGROUP};
import package::scene::bodies::{FLOOR, NOTHING};
import package::scene::bounds::{BoundingCone, LightBounds};
import package::scene::ray::{leg_to, Ray};

// The steps of a Kronecker sequence, in fractions of 2^32. The first is the golden ratio's, so that the photons of
// each cell form a Fibonacci lattice.
const PER_PHOTON = vec4u(2654435769u, 3518319155u, 2882110345u, 2360945575u);

// A pilot rates its cell, more highly the nearer it lands to where the camera looks. Any other photon is tallied.
fn land(at: ChartPoint, flux: vec3f, worth: f32, aim: CellSample) {
  if !is_charted(at) {
    return;
  }
  if emission.are_pilots != 0u {
    atomicMax(&pilot_importance[aim.cell], u32(ceil(worth * sqrt(at.fineness) * f32(MAX_IMPORTANCE))));
  } else {
    deposit(at, flux * (aim.weight / f32(emission.photons)), worth);
  }
}

// Picks one point of a span of haze, most likely near the camera, and lands what that scatters to the camera.
@if(HAZE)
fn scatter_to_camera(span: MediumSpan, u: f32, worth: f32, aim: CellSample) {
  let around_camera = LightBounds(BoundingCone(vec3f(0.0), -1.0, vec3f(0.0), 0.0), 0.0, 0.0, vec3f(0.0));
  let at = medium_interaction(span, sample_distance(span, distance_distribution(span, around_camera), 0u, 1u, u));
  let leg = leg_to(vec4f(0.0, 0.0, 0.0, 1.0), at.receiver.point);
  let cosine = depth_in_view(-leg.direction);
  if span.crossing.end > span.crossing.start && cosine > 0.05 {
    // The cosines turn a solid angle into an area of the picture's plane.
    let nearness = charts[haze_chart()].unit_length / leg.range;
    let open = vec3f(visibility_along(at.receiver.point, leg, vec2u(NOTHING)));
    let gain = open * (nearness * nearness / (cosine * cosine * cosine));
    let seen = contribution(at, LightSample(leg, gain, haze_column(at.receiver.point, leg)));
    land(in_haze(-leg.direction), seen, worth, aim);
  }
}

// Takes a photon along its next segment. `u` picks its point in the haze.
fn follow_segment(path: ptr<function, PathState>, aimed: PhotonTarget, aim: CellSample, worth: f32, u: f32) {
  let events = (*path).segments;
  let forks_before = fork_count;
  let segment = next_segment(path);
  let end = segment.end;
  let body = select(NOTHING, end.receiver.body, any(end.throughput > vec3f(0.0)));
  // A photon that starts with any other body belongs to that body's target. Passing through a film is no start.
  if events <= aimed.floor_before && body != select(FLOOR, aimed.body, events == aimed.floor_before) {
    fork_count = select(forks_before, fork_count, body != NOTHING && material_is_film(body));
    (*path).ended = true;
  } else if events >= 2u {
    if body != NOTHING {
      land(on_surface(body, end.receiver.point, end.bsdf.normal), end.throughput, worth, aim);
    }
    @if(HAZE) scatter_to_camera(segment.medium, u, worth, aim);
  }
}

@compute @workgroup_size(BATCH_WORKGROUP)
fn trace_photons(@builtin(global_invocation_id) invocation: vec3u) {
  if invocation.x >= batch.count {
    return;
  }
  let number = emission.first + (batch.first + invocation.x) * emission.stride;
  let u = vec4f((number * PER_PHOTON) >> vec4u(8u)) / 16777216.0;
  let aim = sample_cell(vec2f((f32(number) + 0.5) / f32(emission.photons), u.x));
  let aimed = target_at(aim.u.x, emission.targets);
  let photon = emit_photon(aimed, vec2f(saturate((aim.u.x - aimed.start) / (aimed.end - aimed.start)), aim.u.y), u.yzw);

  var path = start_path(Ray(photon.origin, photon.direction, RayCone(), NOTHING), photon.flux, 0u, Sampler());
  loop {
    while find_next_hit(&path) {
      // A faint photon counts as a fraction of one, or many such would hide the noise of a few bright ones.
      let worth = sqrt(largest(path.throughput) / (largest(photon.flux) + 1e-37));
      follow_segment(&path, aimed, aim, worth, u.w);
    }
    if !end_branch(&path) {
      break;
    }
  }
}
