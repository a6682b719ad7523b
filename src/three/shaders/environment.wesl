// What the balls do to the environment's light. three.js gives a surface all of it, as if no ball were there. So the
// change is the light that comes by way of the balls, less the light that they hide.

import package::optics::vector::unit;
import package::three::blurred::{changed_light, lookup_for, vantage_of};
import package::three::receiver::Surface;
import package::three::shadows::{covered_share, receiver_visibility};
import package::three::table::{ball_at, ball_count, caustic_scale, Lobe, lobe_at, lobe_count, sun_lobe};

// The angular radius of the real sun. A smaller one would cast a shadow with a jagged edge.
const LEAST_SUN_RADIUS = 0.0047;

// Three irradiances of a surface.
struct EnvironmentLight {
  // Without the balls.
  total: vec3f,
  lost: vec3f,
  gained: vec3f,
}

// The mean of max(cos, 0) over a lobe, which is (cos + |cos|) / 2. The second term is taken from the mean of cos^2,
// so that it is exact for a point and for the whole sphere.
fn mean_cosine(lobe: Lobe, normal: vec3f) -> f32 {
  let cosine = dot(lobe.direction, normal);
  let mean = exp(-lobe.width * lobe.width);
  return 0.5 * (mean * cosine + sqrt(mix(0.25, cosine * cosine, mean * mean * mean)));
}

fn environment_light(surface: Surface) -> EnvironmentLight {
  let sun = sun_lobe();
  let sun_radius = max(2.0 * sun.width, LEAST_SUN_RADIUS);
  let of_sun = sun.irradiance * mean_cosine(sun, surface.normal);
  var of_lobes = vec3f();
  for (var n = 0; n < lobe_count(); n++) {
    let lobe = lobe_at(n);
    of_lobes += lobe.irradiance * mean_cosine(lobe, surface.normal);
    if n + 1 == lobe_count() {
      break;
    }
  }

  // Shadows multiply, so that where they overlap they take no more light than there is.
  var sun_left = 1.0;
  var lobes_left = vec3f(1.0);
  var gained = vec3f();
  for (var index = 0; index < ball_count(); index++) {
    let ball = ball_at(index);
    let vantage = vantage_of(surface, ball);
    var share = ball.opacity * f32(vantage.sine > 0.0);
    if surface.receives_shadow {
      share *= receiver_visibility(ball, surface.point, unit(cross(surface.dx, surface.dy)));
    }
    var change = vec3f();
    for (var n = 0; n < lobe_count(); n++) {
      let lobe = lobe_at(n);
      change += lobe.irradiance * changed_light(ball, lookup_for(vantage, lobe.direction, 0.0), lobe.width, lobe.level);
      if n + 1 == lobe_count() {
        break;
      }
    }
    sun_left *= 1.0 - share * covered_share(sun.direction, sun_radius, ball.center - surface.point, ball.radius);
    lobes_left *= 1.0 - share * saturate(-change / (of_lobes + 1e-30));
    gained += share * max(change, vec3f());
    if index + 1 == ball_count() {
      break;
    }
  }
  // The user's scale fades the shadows too, but deepens none. So at any scale, an even sky makes no light.
  let lost = (of_sun * (1.0 - sun_left) + of_lobes * (1.0 - lobes_left)) * min(caustic_scale(), 1.0);
  return EnvironmentLight(of_sun + of_lobes, lost, gained * caustic_scale());
}
