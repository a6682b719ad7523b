// Light samples: what one point of a light delivers to a receiver, straight or along a specular connection.

import package::lights::emitter::{Emitter, emitter_falloff, is_below_floor, is_distant, sample_emitter_point};
import package::lights::shadows::{connection_visibility, footprint_visibility, is_open};
import package::media::haze::haze_column;
import package::optics::vector::{PI, spherical_direction};
import package::scene::culling::{CountedList, shadow_candidates};
import package::scene::limits::NEAREST;
import package::scene::ray::{Leg, leg_to, Receiver};
import package::shapes::connection::Connection;
import package::shapes::floor::ground;

struct LightSample {
  // The leg from the receiver, back along the light's path.
  leg: Leg,
  // The irradiance across the beam, over the pdf. It lacks the transmittance of the haze on the way, over `column`.
  irradiance: vec3f,
  column: f32,
}

// The light from the emitter's centre, before the shadow test. A point within a lamp is taken as on its surface.
fn sample_center(emitter: Emitter, point: vec3f) -> LightSample {
  let leg = leg_to(emitter.source, point);
  let range = max(leg.range, emitter.radius);
  let falloff = select(1.0 / (range * range), 1.0, is_distant(emitter));
  return LightSample(leg, emitter.intensity * (emitter_falloff(emitter, leg.direction) * falloff), 0.0);
}

// The light from any point of a sized emitter, before the shadow test. A lamp is sampled by solid angle, and then
// along the chord in that direction, so no 1 / r^2 blows up where it touches the surface. Every chord holds the same
// light, distributed as the cosine of a uniform angle. `normal` is zero in haze.
fn sample_ball(emitter: Emitter, point: vec3f, normal: vec3f, u: vec3f) -> LightSample {
  if is_distant(emitter) {
    return sample_center(sample_emitter_point(emitter, u), point);
  }
  let center = leg_to(emitter.source, point);
  // From within the lamp, a hemisphere is enough, since each chord then extends behind the point too.
  let range = max(center.range, emitter.radius);
  let sin2_rim = emitter.radius * emitter.radius / (range * range);
  let cos_rim = sqrt(abs(1.0 - sin2_rim));
  let versine = u.x * sin2_rim / (1.0 + cos_rim);
  let sine = sqrt(abs(versine * (2.0 - versine)));
  let half_chord = sqrt(abs(emitter.radius * emitter.radius - center.range * center.range * sine * sine));
  let middle = center.range * (1.0 - versine);
  let line = spherical_direction(center.direction, 1.0 - versine, sine, u.y);
  // A surface sees only the part of the chord that is in front of it, so only that part is sampled.
  let ahead = acos(-saturate(middle / (half_chord + NEAREST))) / PI;
  let facing = dot(line, normal);
  let part = vec2f(select(0.0, ahead, facing < 0.0), select(1.0, ahead, facing > 0.0));
  let along = middle + half_chord * cos(PI * mix(part.x, part.y, u.z));
  let leg = Leg(select(line, -line, along < 0.0), abs(along));
  let weight = 2.0 * abs(part.y - part.x) / ((1.0 + cos_rim) * range * range) * emitter_falloff(emitter, leg.direction);
  let is_hidden = is_below_floor(vec4f(point + leg.range * leg.direction, 1.0));
  return LightSample(leg, emitter.intensity * select(weight, 0.0, is_hidden), 0.0);
}

// Traces the shadow ray of a sample of lights[light].
fn shadowed(unshadowed: LightSample, light: u32, at: Receiver) -> LightSample {
  let leg = unshadowed.leg;
  if all(unshadowed.irradiance == vec3f(0.0)) {
    return unshadowed;
  }
  let open = footprint_visibility(shadow_candidates(light, at.body, leg.direction), at, leg);
  return LightSample(leg, unshadowed.irradiance * open, haze_column(at.point, leg));
}

// What a connection delivers to a point on the body `receiver`, with the shadow tests of both legs.
fn sample_connection(emitter: Emitter, connection: Connection, between: CountedList, receiver: u32) -> LightSample {
  let falloff = emitter_falloff(emitter, connection.to_source.direction);
  let may_be_lit = connection.exists & (connection.exit.y >= ground.height) & (falloff > 0.0);
  if !may_be_lit {
    return LightSample();
  }
  let open = connection_visibility(connection, between, receiver);
  if !is_open(open) {
    return LightSample();
  }
  let leg = Leg(-connection.to_receiver.direction, connection.to_receiver.range);
  let column = haze_column(connection.entry, connection.to_source)
    + haze_column(connection.exit, connection.to_receiver);
  return LightSample(leg, emitter.intensity * (falloff * open * connection.irradiance), column);
}
