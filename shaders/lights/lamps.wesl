// The emission of lights, where a ray meets one. Rays draw the images that are several pixels wide. The glints kernels
// draw the smaller ones along the routes that they solve, and rays draw them along the rest.

import package::lights::emitter::{emitter_falloff, glitter_share, image_radius, is_distant, share_of_rays};
import package::lights::lights::lights;
import package::lights::route::{defocus_at, Route};
import package::media::haze::{haze_column, transmittance};
import package::optics::cone::cone_advance;
import package::optics::solver::ALHAZEN_TINY;
import package::optics::vector::{largest, PI};
import package::scene::bodies::counts;
import package::scene::camera::{camera, this_sample};
import package::scene::limits::{BRIGHTEST, FAR};
import package::scene::ray::{Leg, Ray};

// The radius in pixels of a point light that rays draw. A finished picture then has some 20 samples on it.
const TRACED_RADIUS = 0.6;
// The radius of the part of the lens that such a light covers, in the lens's radii.
const TRACED_APERTURE = 0.35;
// On the screen such a light is at most this many times white, and less towards its edge. Otherwise one sample would
// burn out any pixel that it touches, and the light would be a jagged speck.
const TRACED_CEILING = 3.0;

// A lamp is so far beyond white that any pixel which it touches saturates, and its outline would be jagged.
// So in a picture that has a white point it fades over two pixels, evenly after tone mapping.
fn outline_coverage(radiance: vec3f, pixels_inside: f32) -> f32 {
  let t = saturate(0.75 + 0.5 * pixels_inside);
  let exposed = min(largest(radiance), 1e9 * camera.white_point) / camera.white_point;
  return select(t * min(0.25 * t / ((1.0 - t) * exposed + 1e-12), 1.0), 1.0, t == 1.0);
}

// The radiance of the lamps that a ray hits within `range`. With `any_size`, small images count too.
// `roughness` is the RMS slope of the surface that the ray leaves.
fn lamp_emission(ray: Ray, route: Route, range: f32, roughness: f32, any_size: bool) -> vec3f {
  var radiance = vec3f(0.0);
  for (var index = 0u; index < counts.lights; index++) {
    let emitter = lights[index].emitter;
    let offset = emitter.source.xyz - emitter.source.w * ray.origin;
    let along = dot(offset, ray.direction);
    let leg = Leg(ray.direction, select(along, FAR, is_distant(emitter)));
    let size = image_radius(emitter, ray.cone, along);
    // How far inside the emitter's outline the ray passes, in its radii.
    let inside = 1.0 - length(offset - along * ray.direction) / (emitter.radius + ALHAZEN_TINY);
    if along > 0.0 && leg.range <= range && inside > -1.0 {
      let defocus = defocus_at(route, leg.range);
      var share = select(share_of_rays(size, defocus), 1.0, any_size) * emitter_falloff(emitter, ray.direction);
      @if(ROUGH) share *= 1.0 - glitter_share(roughness, emitter, ray.cone, leg.range);
      let emitted = emitter.intensity / (PI * emitter.radius * emitter.radius + 1e-16);
      let seen = emitted * share * transmittance(haze_column(ray.origin, leg));
      var coverage = f32(inside > 0.0);
      if camera.white_point > 0.0 && defocus < 1.0 {
        coverage = outline_coverage(seen, inside * size);
      }
      radiance += seen * coverage;
    }
  }
  return radiance;
}

// The radiance that a path of this throughput gets from the lights whose images are too small for `lamp_emission`.
// Each is widened to the pixel's beam where the ray passes it, and keeps its flux, but for the screen's ceiling.
fn traced_glints(ray: Ray, route: Route, range: f32, roughness: f32, throughput: vec3f) -> vec3f {
  var radiance = vec3f(0.0);
  for (var index = 0u; index < counts.lights; index++) {
    let emitter = lights[index].emitter;
    let offset = emitter.source.xyz - emitter.source.w * ray.origin;
    let along = dot(offset, ray.direction);
    let leg = Leg(ray.direction, select(along, FAR, is_distant(emitter)));
    let nearby = vec2f(cone_advance(route.beam, along).width, cone_advance(ray.cone, along).width);
    let widths = select(nearby, vec2f(route.beam.spread, ray.cone.spread), is_distant(emitter));
    // The beam may be at a focus in only one direction, so it keeps a share of the cone, which has none.
    let pixel = min(max(TRACED_RADIUS * abs(widths.x), 0.02 * widths.y), 0.3 * length(offset));
    // Behind a lens, each ray also stands for its part of the aperture.
    let defocus = defocus_at(route, leg.range);
    let of_lens = abs(widths.x) * defocus * select(TRACED_APERTURE, 1.0, this_sample.index == 0u);
    let radius = max(max(emitter.radius, pixel), min(of_lens, 0.3 * length(offset)));
    let coverage = saturate(0.5 + (radius - length(offset - along * ray.direction)) / pixel);
    if along > 0.0 && leg.range <= range && coverage > 0.0 {
      var share = (1.0 - share_of_rays(image_radius(emitter, ray.cone, along), defocus));
      @if(ROUGH) share *= 1.0 - glitter_share(roughness, emitter, ray.cone, leg.range);
      // This is the integral of the coverage.
      let area = PI * (radius * radius + pixel * pixel / 12.0);
      let emitted = min(emitter.intensity * emitter_falloff(emitter, ray.direction) / (area + 1e-16), vec3f(BRIGHTEST));
      var seen = throughput * emitted * share * transmittance(haze_column(ray.origin, leg));
      if camera.white_point > 0.0 && defocus < 1.0 {
        seen *= min(TRACED_CEILING * camera.white_point * coverage / (largest(seen) + 1e-30), 1.0);
      }
      radiance += seen * coverage;
    }
  }
  return radiance;
}
