// An endless matte floor would meet the sky in a hard line. So at grazing angles some of each ray goes on to the sky:
// through the floor into an environment image, or mirrored by the floor into a procedural sky.

import package::integrator::interaction::Interaction;
import package::integrator::kinds::{AMBIENT_LIGHT, includes};
import package::integrator::path::PathState;
import package::lights::environment::{environment, floor_transparency};

// Aims a path that ends on a matte floor, at `at`, at the sky. Returns the share of the floor's own light that stays.
fn soften_horizon(path: ptr<function, PathState>, at: Interaction) -> f32 {
  @if(ENVIRONMENT) if environment.is_ready != 0u {
    (*path).ray.direction = at.direction;
    (*path).throughput = at.throughput * floor_transparency(at.direction);
    return 1.0 - floor_transparency(at.direction);
  }
  // The sheen adds light, so it belongs to the ambient estimate.
  let sheen = select(0.0, 0.9, includes((*path).kinds, AMBIENT_LIGHT));
  let steepness = 1.0 + 22.0 * abs(at.direction.y);
  (*path).throughput = at.throughput * (sheen / (steepness * steepness * steepness));
  return 1.0;
}
