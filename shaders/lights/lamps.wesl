// The emission of lights that have a size, where a ray hits one. Rays draw only the images that are several
// pixels wide, and the glints pass draws the smaller ones.

import package::film::display::display;
import package::integrator::glitter::glitter_share;
import package::lights::emitter::{emitter_falloff, image_radius, is_distant};
import package::lights::lights::lights;
import package::media::haze::{haze_column, transmittance};
import package::optics::emission::resolved_share;
import package::optics::solver::ALHAZEN_TINY;
import package::optics::vector::{largest, PI};
import package::scene::bodies::counts;
import package::scene::limits::FAR;
import package::scene::rays::Ray;
import package::shapes::connection::Leg;

// A lamp is so far beyond white that any pixel which it touches saturates, and its outline would be jagged.
// So on the screen it fades over two pixels, evenly after tone mapping.
fn outline_coverage(radiance: vec3f, pixels_inside: f32) -> f32 {
  let t = saturate(0.75 + 0.5 * pixels_inside);
  let exposed = min(largest(radiance), 1e9 / display.exposure) * display.exposure;
  return select(t * min(0.25 * t / ((1.0 - t) * exposed + 1e-12), 1.0), 1.0, t == 1.0);
}

// From the lights within `range`. With `any_size`, small images count too, as they do without a glints pass.
// `roughness` is the RMS slope of the waves that the ray leaves.
fn lamp_emission(ray: Ray, range: f32, roughness: f32, any_size: bool) -> vec3f {
  var radiance = vec3f(0.0);
  for (var index = 0u; index < counts.lights; index++) {
    let emitter = lights[index].emitter;
    let offset = emitter.source.xyz - emitter.source.w * ray.origin;
    let along = dot(offset, ray.direction);
    let leg = Leg(ray.direction, select(along, FAR, is_distant(emitter)));
    let size = image_radius(emitter, ray.cone, along);
    // In the emitter's radii, from its outline.
    let inside = 1.0 - length(offset - along * ray.direction) / (emitter.radius + ALHAZEN_TINY);
    if along > 0.0 && leg.range <= range && inside > -1.0 {
      var share = select(resolved_share(size), 1.0, any_size) * emitter_falloff(emitter, ray.direction);
      @if(WAVES) share *= 1.0 - glitter_share(roughness, emitter, ray.cone, leg.range);
      let emitted = emitter.intensity / (PI * emitter.radius * emitter.radius + 1e-16);
      let seen = emitted * share * transmittance(haze_column(ray.origin, leg));
      radiance += seen * select(f32(inside > 0.0), outline_coverage(seen, inside * size), display.for_viewing != 0u);
    }
  }
  return radiance;
}
