// The sky: the scene's image if it has one that is ready, and otherwise a procedural one, which is a gradient, a glow
// along the horizon, and streaks of cloud.

import package::lights::environment::{environment, environment_mean_radiance, environment_radiance};
import package::optics::vector::largest;
import package::scene::ray::Ray;

struct Sky {
  zenith: vec3f,
  clouds: f32,
  horizon: vec3f,
  glow_direction: vec3f,
  glow: vec3f,
  // The cosine-weighted mean radiance of the upper hemisphere.
  mean: vec3f,
}

@group(0) @binding(16) var<uniform> sky: Sky;

fn sky_radiance(ray: Ray) -> vec3f {
  @if(ENVIRONMENT) if environment.is_ready != 0u {
    return environment_radiance(ray.direction, ray.cone.spread);
  }
  let direction = ray.direction;
  let height = abs(direction.y);
  let low = (1.0 - height) * (1.0 - height);
  let facing = 0.5 + 0.5 * dot(direction, sky.glow_direction);
  let near_glow = 0.3 + 0.7 * (facing * facing) * (facing * facing) * (facing * facing);
  let band = 1.0 / (1.0 + 16.0 * height);
  let clear = mix(sky.zenith, sky.horizon, low * low) + sky.glow * (near_glow * band * band);

  // Streaks on a high deck, lit from below by the glow.
  let deck = direction.xz / (height + 0.1);
  let swirl = sin(vec2f(dot(deck, vec2f(1.3, 0.9)) + 1.0, dot(deck, vec2f(-0.7, 1.9))));
  let streak = sin(dot(deck, vec2f(0.8, 4.6)) + 1.5 * swirl.x + 2.2 * swirl.y) + swirl.x * swirl.y;
  let cover = sky.clouds * saturate(0.5 * streak + 0.1) * saturate(4.0 * height - 0.1);
  let cloud = sky.horizon + (sky.glow + 0.25 * largest(sky.glow)) * (0.16 + 0.1 * near_glow);
  // Below the horizon, where no floor hides it, the sky fades.
  return mix(clear, cloud, cover * cover) * select(1.0, low, direction.y < 0.0);
}

// An estimate of the cosine-weighted mean radiance about a normal, without shadows.
fn sky_mean_radiance(normal: vec3f) -> vec3f {
  @if(ENVIRONMENT) if environment.is_ready != 0u {
    return environment_mean_radiance(normal);
  }
  return sky.mean * (0.6 + 0.4 * normal.y);
}
