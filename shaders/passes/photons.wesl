// The photons kernel: one invocation for each photon. It follows every specular lobe, as a ray from the camera does,
// and leaves its flux wherever it meets the floor after two or more of them. The light kernels solve shorter paths.

import package::film::tally::deposit;
import package::integrator::path::start_path;
import package::integrator::specular::{find_next_hit, next_segment};
import package::lights::importance::{emission, MAX_IMPORTANCE, pilot_importance, sample_cell};
import package::lights::photon_targets::{emit_photon, target_at};
import package::optics::cone::RayCone;
import package::optics::vector::largest;
import package::sampling::sampler::Sampler;
import package::scene::batch::{batch, BATCH_WORKGROUP};
import package::scene::bodies::{FLOOR, NOTHING};
import package::scene::ray::Ray;

// The steps of a Kronecker sequence, in fractions of 2^32. The first is the golden ratio's, so that the photons of
// each cell form a Fibonacci lattice.
const PER_PHOTON = vec4u(2654435769u, 3518319155u, 2882110345u, 2360945575u);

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
  while find_next_hit(&path) {
    let events = path.segments;
    let end = next_segment(&path).end;
    let body = select(NOTHING, end.receiver.body, any(end.throughput > vec3f(0.0)));
    // A photon that starts with any other body belongs to that body's target.
    if events <= aimed.floor_before && body != select(FLOOR, aimed.body, events == aimed.floor_before) {
      return;
    }
    if events >= 2u && body == FLOOR {
      // A faint photon counts as a fraction of one, or many such would hide the noise of a few bright ones.
      let worth = sqrt(largest(end.throughput) / largest(photon.flux));
      if emission.are_pilots != 0u {
        atomicMax(&pilot_importance[aim.cell], u32(ceil(worth * f32(MAX_IMPORTANCE))));
      } else {
        deposit(end.receiver.point, vec4f(end.throughput * aim.weight, worth), u.y);
      }
    }
  }
}
