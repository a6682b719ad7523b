// What a picture with a lens keeps for each pixel, beside the sum of its samples.

import package::film::film::pixel_index;
import package::scene::camera::this_sample;
import package::scene::limits::BRIGHTEST;

// The least radius in pixels by which the lens has blurred anything that the pixel shows.
@group(0) @binding(59) var<storage, read_write> defocus_radii: array<f32>;
// The sum of the glints' radiance. It is exact in every sample, so it is kept from the filter that smooths the rest.
@group(0) @binding(60) var<storage, read_write> bokeh_sum: array<array<f32, 3>>;

fn note_defocus(pixel: vec2u, radius: f32) {
  let index = pixel_index(pixel);
  defocus_radii[index] = select(min(defocus_radii[index], radius), radius, this_sample.index == 0u);
}

fn bokeh_sum_at(pixel: vec2u) -> vec3f {
  let channels = bokeh_sum[pixel_index(pixel)];
  return vec3f(channels[0], channels[1], channels[2]);
}

fn add_bokeh(pixel: vec2u, radiance: vec3f) {
  let total = bokeh_sum_at(pixel) + min(radiance, vec3f(BRIGHTEST));
  bokeh_sum[pixel_index(pixel)] = array(total.r, total.g, total.b);
}
