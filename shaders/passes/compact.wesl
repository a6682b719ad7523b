// The compact kernel lists the paths of a batch that have work to do: those whose blocks have not stopped, or whose
// random walks go on.

import package::film::active::{MAX_STEPS, slot_pixel};
import package::film::film::{final_samples, is_in_picture, block_of};
import package::integrator::queue::queue;
import package::integrator::walk::{bounce, path_depth, walks};
import package::scene::batch::{batch, BATCH_WORKGROUP};

// The buffer that other kernels read as `active_paths`. The host clears its steps.
struct ActiveList {
  steps: array<array<atomic<u32>, 4>, MAX_STEPS>,
  slots: array<u32>,
}

@group(0) @binding(58) var<storage, read_write> active_list: ActiveList;

fn is_active(slot: u32, pixel: vec2u) -> bool {
  @if(BOUNCES) if bounce.is_walking != 0u {
    return bounce.depth == 0u || any(walks[slot].throughput > vec3f(0.0));
  }
  return final_samples[block_of(pixel)] == 0u;
}

@compute @workgroup_size(BATCH_WORKGROUP)
fn compact(@builtin(global_invocation_id) invocation: vec3u) {
  let slot = batch.first_slot + invocation.x;
  let pixel = slot_pixel(slot);
  let depth = path_depth();
  if invocation.x == 0u {
    atomicStore(&active_list.steps[depth][1], 1u);
    atomicStore(&active_list.steps[depth][2], 1u);
    // The vertices so far have been lit, so the next rays find the queue empty.
    atomicStore(&queue.header.appended, 0u);
  }
  if is_in_picture(pixel) && is_active(slot, pixel) {
    let place = atomicAdd(&active_list.steps[depth][3], 1u);
    active_list.slots[place] = slot;
    if place % BATCH_WORKGROUP == 0u {
      atomicAdd(&active_list.steps[depth][0], 1u);
    }
  }
}
