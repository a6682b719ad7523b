// The paths of a batch that have work to do. Once blocks have stopped or random walks have ended, those are few, so the
// compact kernel lists them, and the kernels after it are dispatched for the list alone.

import package::film::film::nth_pixel;
import package::integrator::queue::NONE;
import package::integrator::walk::path_depth;
import package::scene::batch::batch;

// A walk has a step for its first ray, for each of 32 bounces, and for its last ray.
const MAX_STEPS = 34u;

struct ActivePaths {
  // For each step, the workgroups of an indirect dispatch, and in w the number of paths.
  steps: array<vec4u, MAX_STEPS>,
  // The slots of the current step's paths.
  slots: array<u32>,
}

@group(0) @binding(57) var<storage> active_paths: ActivePaths;

fn slot_pixel(slot: u32) -> vec2u {
  return nth_pixel(batch.first + slot - batch.first_slot);
}

// The slot of an invocation's path, or NONE. A batch that is not sparse has some slots beyond the picture's edge.
fn slot_of(invocation: vec3u) -> u32 {
  if batch.is_sparse == 0u {
    return batch.first_slot + invocation.x;
  }
  return select(NONE, active_paths.slots[invocation.x], invocation.x < active_paths.steps[path_depth()].w);
}
