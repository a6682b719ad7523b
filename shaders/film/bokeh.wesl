// The bokeh of a round's glints, as the fit kernel leaves them for the bokeh kernel.

import package::film::glints::GLINT_SLOTS;
import package::lights::emitter::emitter_point;
import package::lights::lights::lights;
import package::optics::cone::RayCone;
import package::scene::bodies::{CAMERA, NOTHING};
import package::scene::camera::{direction_from, on_lens, this_sample};
import package::scene::ray::{leg_to, Ray};
import package::shapes::intersection::{hit_point, intersect, occluded};

const BOKEH_WORDS = GLINT_SLOTS / 32u;

struct Bokeh {
  // The irradiance that is spread over the bokeh, before anything cuts it, and the irradiance that is drawn as a point.
  spread: vec3f,
  light: u32,
  point: vec3f,
  // The first body on the path from the camera, or NOTHING.
  body: u32,
  // The glint lies at center + map u for the point u of the lens.
  map: mat2x2f,
  center: vec2f,
  // The bokeh lies within this many pixels of its centre, along each axis.
  reach: vec2f,
  // The inverse of the map, once that is widened to at least a pixel, and the width of the bokeh's edge.
  to_lens: mat2x2f,
  fade: f32,
  // 1 for a path of one reflection, whose leg to the light is tested for each pixel too.
  is_single: u32,
}

// A slot for each path of the round, and a bit for each that is set if the path gave any light.
@group(0) @binding(62) var<storage, read_write> bokehs: array<Bokeh, GLINT_SLOTS>;
@group(0) @binding(63) var<storage, read_write> bokeh_bits: array<atomic<u32>, BOKEH_WORDS>;

// Does a point of the lens see the glint, which lies at `pixel` for it? A body or the mirror's rim may be in the way.
fn is_seen_from(bokeh: Bokeh, point: vec2f, pixel: vec2f) -> bool {
  let ray = Ray(on_lens(point), direction_from(on_lens(point), pixel), RayCone(), CAMERA);
  let hit = intersect(ray);
  let source = emitter_point(lights[bokeh.light].emitter, this_sample.light_offset).source;
  if bokeh.body == NOTHING {
    return hit.range >= 0.99999 * leg_to(source, ray.origin).range;
  }
  let mirror = hit_point(ray, hit);
  let is_shaded = bokeh.is_single != 0u && occluded(mirror, leg_to(source, mirror), vec2u(bokeh.body, NOTHING));
  return hit.body == bokeh.body && !is_shaded;
}
