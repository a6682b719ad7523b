// The trace pass adds one sample of the single-scattered light to each pixel.

import package::film::display::{display, kinds_at};
import package::film::film::{add_to_sum, covering_corner, final_samples, tile_corner, TILE_SIZE};
import package::film::view::add_to_view;
import package::integrator::radiance::single_scattered_radiance;
import package::scene::camera::this_sample;

// Instance 0 covers the whole picture. Instance n covers tile n - 1, unless that tile has stopped.
@vertex
fn place(@builtin(vertex_index) corner: u32, @builtin(instance_index) instance: u32) -> @builtin(position) vec4f {
  if instance == 0u {
    return covering_corner(corner);
  }
  let side = select(0u, TILE_SIZE, final_samples[instance - 1u] == 0u);
  let pixel = vec2f(tile_corner(instance - 1u) + side * vec2u(corner & 1u, corner >> 1u));
  return vec4f((2.0 * pixel / display.film_size - 1.0) * vec2f(1.0, -1.0), 0.0, 1.0);
}

@fragment
fn trace(@builtin(position) position: vec4f) {
  let found = single_scattered_radiance(position.xy, kinds_at(position.xy));
  add_to_sum(vec2u(position.xy), found.from_sky + found.from_lights);
  if this_sample.index < display.view_samples {
    add_to_view(vec2u(position.xy), found.from_sky, found.guide);
  }
}
