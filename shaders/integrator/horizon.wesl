// An endless matte floor would meet the sky in a hard line. So at grazing angles some of each ray goes on to the sky:
// through the floor into an environment image, or mirrored by the floor into a procedural sky.

import package::film::display::layers;
import package::integrator::path::PathState;
import package::lights::environment::{environment, floor_transparency};
import package::scene::interaction::Interaction;

// For a path that has just hit a matte floor at `at`, and ends there. Returns the throughput that stays with `at`.
fn soften_horizon(path: ptr<function, PathState>, at: Interaction) -> vec3f {
  @if(ENVIRONMENT) if environment.is_ready != 0u {
    (*path).ray.direction = at.direction;
    (*path).throughput = at.throughput * floor_transparency(at.direction);
    return at.throughput - (*path).throughput;
  }
  // This adds light, so it belongs to the ambient estimate, and a picture with bounces has none.
  let steepness = 1.0 + 22.0 * abs(at.direction.y);
  (*path).throughput = at.throughput * (layers.ambient * 0.9 / (steepness * steepness * steepness));
  return at.throughput;
}
