// Point lights, spotlights, lamps and distant lights, as one model: a ball of even radiance, limited to a cone.

import package::optics::cone::{cone_advance, RayCone};
import package::optics::emission::{resolved_share, spot_falloff};
import package::optics::solver::ALHAZEN_TINY;
import package::optics::vector::{PI, unit};
import package::scene::limits::FAR;
import package::shapes::floor::{floor_image_direction, ground};

struct Emitter {
  // The centre, with w = 1, or the unit direction to a distant light, with w = 0.
  source: vec4f,
  // The intensity, or a distant light's irradiance. It is zero for a light that is wholly under the floor.
  intensity: vec3f,
  // The cosine of a spotlight's half angle, and -1 for any other light.
  cos_outer: f32,
  axis: vec3f,
  sharpness: f32,
  // The radius is 0 for a point. A distant ball is taken to be at distance 1.
  radius: f32,
}

fn is_distant(emitter: Emitter) -> bool {
  @if(LOCAL_LIGHTS) return emitter.source.w == 0.0;
  @else return true;
}

fn is_below_floor(end: vec4f) -> bool {
  return ground.height > -FAR && end.y < end.w * ground.height;
}

// The share of the emitter's intensity that goes towards a point, from which the emitter lies along `to_light`.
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

// The emitter's mirror image in the floor if `mirrored`, and otherwise the emitter itself.
fn emitter_image(emitter: Emitter, mirrored: bool) -> Emitter {
  var image = emitter;
  image.source.y = select(emitter.source.y, 2.0 * emitter.source.w * ground.height - emitter.source.y, mirrored);
  image.axis = floor_image_direction(emitter.axis, mirrored);
  return image;
}

// A uniform point of the 3-sphere, less one coordinate. Seen from any side, such points cover a disc
// uniformly, so point sources on them add up to exactly a ball of even radiance.
fn sample_emitter_point(whole: Emitter, u: vec3f) -> Emitter {
  let angles = 2.0 * PI * (u.yz - 0.5);
  let level = sqrt(u.x) * vec2f(cos(angles.x), sin(angles.x));
  return emitter_point(whole, vec3f(level.x, sqrt(1.0 - u.x) * cos(angles.y), level.y));
}

// The radius in pixels of the emitter's image, for a ray whose cone is `range` short of the emitter.
fn image_radius(emitter: Emitter, cone: RayCone, range: f32) -> f32 {
  return emitter.radius / (select(cone_advance(cone, range).width, cone.spread, is_distant(emitter)) + ALHAZEN_TINY);
}

// The share of a sized light's image that rays draw, by its radius and that of its defocus, in pixels. Few of a lens's
// rays would hit an image that is far smaller than its bokeh.
fn share_of_rays(image: f32, defocus: f32) -> f32 {
  return resolved_share(image / max(0.35 * defocus, 1.0));
}

// Glitter that is narrower than a pixel, or than the light itself, is drawn as a smooth mirror's image: by the glints
// pass and by the rays that hit a lamp. This is the share that is drawn as glitter, and those draw the rest.
// `cone` is the pixel's, as it leaves a surface of RMS slope `sigma` for an emitter that is `range` away.
fn glitter_share(sigma: f32, emitter: Emitter, cone: RayCone, range: f32) -> f32 {
  let pixel_angle = cone.spread + cone.width / range;
  let light_angle = emitter.radius / select(range, 1.0, is_distant(emitter));
  return resolved_share(2.0 * sigma / (max(pixel_angle, light_angle / 3.5) + ALHAZEN_TINY));
}
