// Point lights, spotlights, lamps and distant lights, as one model: a ball of even radiance, limited to a cone.

import package::optics::cone::{cone_advance, RayCone};
import package::optics::emission::spot_falloff;
import package::optics::solver::ALHAZEN_TINY;
import package::optics::vector::{PI, unit};
import package::scene::limits::FAR;
import package::shapes::floor::ground;

struct Emitter {
  // Its centre, with w = 1, or the unit direction to a distant one, with w = 0.
  source: vec4f,
  // Intensity, or irradiance if distant. Zero if all of it is under the floor.
  intensity: vec3f,
  // -1 for all but a spotlight.
  cos_outer: f32,
  axis: vec3f,
  sharpness: f32,
  // 0 for a point. A distant ball is taken to be at distance 1.
  radius: f32,
}

fn is_distant(emitter: Emitter) -> bool {
  @if(LOCAL_LIGHTS) return emitter.source.w == 0.0;
  @else return true;
}

fn is_below_floor(end: vec4f) -> bool {
  return ground.height > -FAR && end.y < end.w * ground.height;
}

// The share of its intensity that leaves it towards a point, from which it lies along `to_light`.
fn emitter_falloff(emitter: Emitter, to_light: vec3f) -> f32 {
  @if(LOCAL_LIGHTS) return spot_falloff(-dot(to_light, emitter.axis), emitter.cos_outer, emitter.sharpness);
  @else return 1.0;
}

// A point source with the whole emitter's intensity, at `offset` in the unit ball.
fn emitter_point(whole: Emitter, offset: vec3f) -> Emitter {
  var emitter = whole;
  let place = whole.source.xyz + whole.radius * offset;
  emitter.source = vec4f(select(place, unit(place), is_distant(whole)), whole.source.w);
  emitter.intensity *= f32(!is_below_floor(emitter.source));
  return emitter;
}

// A uniform point of the 3-sphere, less one coordinate. Seen from any side, such points cover a disc
// uniformly, so point sources on them add up to exactly a ball of even radiance.
fn sample_emitter_point(whole: Emitter, u: vec3f) -> Emitter {
  let angles = 2.0 * PI * (u.yz - 0.5);
  let level = sqrt(u.x) * vec2f(cos(angles.x), sin(angles.x));
  return emitter_point(whole, vec3f(level.x, sqrt(1.0 - u.x) * cos(angles.y), level.y));
}

// The radius in pixels of its image, for a ray whose cone is `range` short of it.
fn image_radius(emitter: Emitter, cone: RayCone, range: f32) -> f32 {
  return emitter.radius / (select(cone_advance(cone, range).width, cone.spread, is_distant(emitter)) + ALHAZEN_TINY);
}
