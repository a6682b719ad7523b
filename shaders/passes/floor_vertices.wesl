// This kernel takes the place of the paths kernel for the map of the floor's light. It queues a vertex on a white floor
// at the middle of each texel.

import package::film::active::slot_pixel;
import package::film::display::display;
import package::integrator::ambient::ambient_light;
import package::integrator::interaction::Interaction;
import package::integrator::path::Segment;
import package::integrator::queue::{enqueue, NONE, set_path};
import package::materials::bsdf::smooth_bsdf;
import package::media::haze::MediumSpan;
import package::scene::batch::{batch, BATCH_WORKGROUP};
import package::scene::bodies::FLOOR;
import package::scene::camera::this_sample;
import package::scene::floor_map::{floor_map, map_jacobian};
import package::scene::ray::{Footprint, Receiver};
import package::shapes::floor::{ground, UP};

@compute @workgroup_size(BATCH_WORKGROUP)
fn queue_floor_vertices(@builtin(global_invocation_id) invocation: vec3u) {
  let slot = batch.first_slot + invocation.x;
  let texel = slot_pixel(slot);
  // A workgroup may reach beyond the map's edge.
  let coordinates = 2.0 * min(vec2f(texel) + 0.5, vec2f(floor_map.size - 0.5)) / floor_map.size - 1.0;
  let level = floor_map.center + floor_map.radius * coordinates * inverseSqrt(1.0 - coordinates * coordinates);
  let sides = 2.0 * floor_map.radius / (floor_map.size * map_jacobian(coordinates));
  let footprint = Footprint(this_sample.caustic_filter * max(sides.x, sides.y), vec3f(0.0));
  let receiver = Receiver(vec3f(level.x, ground.height, level.y), FLOOR, footprint);
  let at = Interaction(receiver, -UP, smooth_bsdf(UP, vec3f(1.0), vec3f(0.0)), vec3f(1.0), 0.0);
  let segment = Segment(MediumSpan(), at, 0u);
  // The sky's light is counted with the lights', since that is all that the map takes.
  set_path(slot, texel, enqueue(slot, NONE, segment), vec3f(0.0), ambient_light(segment, display.kinds));
}
