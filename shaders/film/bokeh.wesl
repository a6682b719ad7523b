// The bokeh of a round's glints, as the fit kernel leaves them for the bokeh kernel.

import package::film::glints::GLINT_SLOTS;
import package::lights::emitter::emitter_point;
import package::lights::lights::lights;
import package::lights::shadows::visibility_along;
import package::scene::bodies::{CAMERA, FLOOR, NOTHING};
import package::scene::camera::{direction_from, on_lens, this_sample};
import package::scene::limits::FAR;
import package::scene::ray::{Leg, leg_to};
import package::shapes::floor::floor_intersect;
import package::shapes::shapes::shape_intersect;

const BOKEH_WORDS = GLINT_SLOTS / 32u;

struct Bokeh {
  // The irradiance that is spread over the bokeh, before anything cuts it, and the irradiance that is drawn as a point.
  spread: vec3f,
  light: u32,
  point: vec3f,
  // The first body on the path from the camera, or NOTHING.
  body: u32,
  // About how far from the lens the path meets it.
  range: f32,
  // The glint lies at center + map u + bend quadratics(u) for the point u of the lens.
  map: mat2x2f,
  bend: mat3x2f,
  // Its irradiance there is the mean, times 1 + slope . u.
  slope: vec2f,
  center: vec2f,
  // The bokeh lies within this many pixels of its centre, along each axis.
  reach: vec2f,
  // The map, widened to at least a pixel, and the width of the bokeh's edge.
  wide: mat2x2f,
  fade: f32,
  // 1 for a path of one reflection, whose leg to the light is tested for each pixel too.
  is_single: u32,
}

// A slot for each path of the round, and a bit for each that is set if the path gave any light.
@group(0) @binding(62) var<storage, read_write> bokehs: array<Bokeh, GLINT_SLOTS>;
@group(0) @binding(63) var<storage, read_write> bokeh_bits: array<atomic<u32>, BOKEH_WORDS>;

// The three polynomials of the second degree that are orthogonal over the unit disc.
fn quadratics(u: vec2f) -> vec3f {
  return vec3f(u.x * u.x - u.y * u.y, 2.0 * u.x * u.y, 2.0 * dot(u, u) - 1.0);
}

fn quadratics_jacobian(u: vec2f) -> mat2x3f {
  return mat2x3f(2.0 * u.x, 2.0 * u.y, 4.0 * u.x, -2.0 * u.y, 2.0 * u.x, 4.0 * u.y);
}

// The range at which a ray meets the bokeh's first body, or FAR. A sheet may be met twice.
fn range_to_mirror(bokeh: Bokeh, eye: vec3f, direction: vec3f) -> f32 {
  let near = shape_intersect(bokeh.body, eye, direction, CAMERA);
  @if(SHELLS) {
    let far = near + shape_intersect(bokeh.body, eye + near * direction, direction, bokeh.body);
    return select(near, far, abs(far - bokeh.range) < abs(near - bokeh.range));
  }
  @else return near;
}

// The share of the glint that reaches a point of the lens, for which it lies at `pixel`. A body or the mirror's rim may
// be in the way.
fn seen_from(bokeh: Bokeh, point: vec2f, pixel: vec2f) -> vec3f {
  let eye = on_lens(point);
  let direction = direction_from(eye, pixel);
  let source = emitter_point(lights[bokeh.light].emitter, this_sample.light_offset).source;
  let to_floor = floor_intersect(eye, direction);
  var range = leg_to(source, eye).range;
  if bokeh.body != NOTHING {
    range = select(range_to_mirror(bokeh, eye, direction), to_floor, bokeh.body == FLOOR);
    let mirror = eye + range * direction;
    // What films take from the leg to the light is in the bokeh's irradiance already.
    let to_light = vec3f(visibility_along(mirror, leg_to(source, mirror), vec2u(bokeh.body, NOTHING)));
    if range >= FAR || (bokeh.is_single != 0u && all(to_light == vec3f(0.0))) {
      return vec3f(0.0);
    }
  }
  return vec3f(visibility_along(eye, Leg(direction, range), vec2u(CAMERA, bokeh.body))) * f32(range <= to_floor);
}
