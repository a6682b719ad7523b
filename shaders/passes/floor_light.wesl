// The floor light pass solves the light on a white floor, at the middle of each texel of its map.

import package::film::display::{display, exposed_radiance};
import package::film::floor_light::floor_map;
import package::integrator::interaction::Interaction;
import package::integrator::lighting::scattered_light;
import package::integrator::path::Segment;
import package::lights::selection::all_lights;
import package::materials::bsdf::smooth_bsdf;
import package::media::haze::MediumSpan;
import package::sampling::sampler::Sampler;
import package::scene::bodies::FLOOR;
import package::scene::camera::this_sample;
import package::scene::floor_map::map_jacobian;
import package::scene::ray::{Footprint, Receiver};
import package::shapes::floor::{ground, UP};

@fragment
fn solve_floor_light(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let coordinates = 2.0 * position.xy / floor_map.size - 1.0;
  let level = floor_map.center + floor_map.radius * coordinates * inverseSqrt(1.0 - coordinates * coordinates);
  let point = vec3f(level.x, ground.height, level.y);
  let sides = 2.0 * floor_map.radius / (floor_map.size * map_jacobian(coordinates));
  let receiver = Receiver(point, FLOOR, Footprint(this_sample.caustic_filter * max(sides.x, sides.y), vec3f(0.0)));
  let at = Interaction(receiver, -UP, smooth_bsdf(UP, vec3f(1.0), vec3f(0.0)), vec3f(1.0), 0.0);
  let selection = all_lights(MediumSpan(), point);
  let rng = Sampler(vec2u(position.xy), 0u, 0u);
  let radiance = scattered_light(Segment(MediumSpan(), at, 0u), display.kinds, selection, rng);
  return vec4f(sqrt(exposed_radiance(radiance)), 1.0);
}
