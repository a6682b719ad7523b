// The scene's participating medium: one layer of haze. A "column" is its density integrated along a ray, so the
// optical depth is the column times the extinction.

import package::optics::cone::cone_advance;
import package::optics::medium::{Crossing, Medium, medium_column, medium_crossing, medium_phase, medium_turn};
import package::optics::vector::spherical_direction;
import package::scene::bodies::NOTHING;
import package::scene::bounds::{BoundingCone, cone_clip, double_cone_clip};
import package::scene::camera::this_sample;
import package::scene::ray::{Footprint, Leg, Ray, Receiver};

struct Haze {
  layer: Medium,
  // The extinction coefficient where the density is 1.
  extinction: vec3f,
  anisotropy: f32,
  albedo: vec3f,
}

@group(0) @binding(12) var<uniform> haze: Haze;

// The part of a ray that lies in the haze.
struct MediumSpan {
  ray: Ray,
  crossing: Crossing,
  column: f32,
  // The path's throughput, up to the ray's origin.
  throughput: vec3f,
}

// A point of a span at which light scatters.
struct MediumSample {
  receiver: Receiver,
  // The path's throughput times the scattering coefficient, over the pdf. It lacks the transmittance over `column`.
  throughput: vec3f,
  column: f32,
}

// `gap` is how far apart the picture's samples so far lie along the ray.
fn medium_receiver(ray: Ray, range: f32, gap: f32) -> Receiver {
  let footprint = Footprint(this_sample.spacing * cone_advance(ray.cone, range).width, gap * ray.direction);
  return Receiver(ray.origin + range * ray.direction, NOTHING, footprint);
}

fn medium_span(ray: Ray, range: f32, throughput: vec3f) -> MediumSpan {
  let crossing = medium_crossing(haze.layer, ray.origin, ray.direction, range);
  return MediumSpan(ray, crossing, medium_column(crossing, crossing.end), throughput);
}

// The interval of the span that lies within a cone.
fn span_within(span: MediumSpan, cone: BoundingCone) -> vec2f {
  let whole = vec2f(span.crossing.start, span.crossing.end);
  @if(SHELLS) if cone.overlap > 0.0 {
    return double_cone_clip(cone, span.ray.origin, span.ray.direction, whole);
  }
  @if(LOCAL_LIGHTS || PLATES) return cone_clip(cone, span.ray.origin, span.ray.direction, whole);
  @else return whole;
}

// The radiance that the span would add to the pixel under a radiance of 1 from all directions.
fn span_albedo(span: MediumSpan) -> vec3f {
  return span.throughput * haze.albedo * (1.0 - transmittance(span.column));
}

fn haze_column(origin: vec3f, leg: Leg) -> f32 {
  @if(HAZE) return medium_column(medium_crossing(haze.layer, origin, leg.direction, leg.range), leg.range);
  @else return 0.0;
}

fn transmittance(column: f32) -> vec3f {
  @if(HAZE) return exp(-min(haze.extinction * column, vec3f(80.0)));
  @else return vec3f(1.0);
}

// The Henyey-Greenstein phase function. `direction` is that of the ray from the camera's side.
fn phase_evaluate(direction: vec3f, to_light: vec3f) -> f32 {
  return medium_phase(dot(direction, to_light), haze.anisotropy);
}

// Samples the phase function exactly, so the sample's weight is 1.
fn phase_sample(direction: vec3f, u: vec2f) -> vec3f {
  let cosine = medium_turn(u.x, haze.anisotropy);
  return spherical_direction(direction, cosine, sqrt(abs(1.0 - cosine * cosine)), u.y);
}
