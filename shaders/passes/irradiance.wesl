// The irradiance pass divides a preview's light by the albedo, ready to be enlarged. Here `view` is the light's own,
// and gives that albedo.

import package::film::display::exposed_radiance;
import package::film::film::pixel_index;
import package::film::radiance::radiance_at;
import package::film::view::view_at;
import package::integrator::guide::LEAST_ALBEDO;

// The result is the light's square root, since a bright focus that is interpolated linearly saturates in squares.
// Its alpha is the label of the pixel's route.
@fragment
fn irradiance(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let pixel = vec2u(position.xy);
  let guide = view_at(pixel_index(pixel));
  let light = exposed_radiance(radiance_at(pixel)) / (guide.albedo + LEAST_ALBEDO);
  return vec4f(sqrt(light), guide.route);
}
