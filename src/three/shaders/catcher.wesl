// A shadow catcher stands for a floor that is already in the picture behind it. So it draws only how the light there
// changes: it darkens the picture where light is lost, and whitens it where light is gained.

import package::optics::vector::{channel_sum, largest};
import package::three::environment::{environment_light, EnvironmentLight};
import package::three::pairs::{light_of_pairs, Uptake};
import package::three::receiver::Surface;
import package::three::table::{ENVIRONMENT, has_part, mean_direct_irradiance};

// A blend cannot read the picture behind it, so that is taken to be this bright.
const BACKDROP = 0.5;
// The mean cosine of the lights on a floor, for weighing them against the environment.
const TYPICAL_COSINE = 0.7;

// `color` is what the catcher drew, and `opacity` is its alpha in full shadow. One that is baked from lights of its
// own has the balls' soft shadows already, and gets only the light that they gather.
fn caught_light(color: vec4f, opacity: f32, is_baked: bool, surface: Surface) -> vec4f {
  var sky = EnvironmentLight();
  if has_part(ENVIRONMENT) {
    sky = environment_light(surface);
  }
  // An environment with an empty channel would make any light in that channel seem huge.
  let of_environment = max(sky.total, vec3f(channel_sum(sky.total) / 30.0));
  let total = of_environment + TYPICAL_COSINE * mean_direct_irradiance() + 1e-30;
  var lost = sky.lost / total;
  let pairs = light_of_pairs(surface, Uptake(1.0, 1.0, true, channel_sum(sky.total) / 3.0));
  var gained = sky.gained / total + pairs.gathered.light - pairs.hidden;
  if is_baked {
    gained = max(gained - lost, vec3f());
    lost = vec3f();
  }

  let full = min(opacity, 1.0);
  let level = max((full - min(color.a, full)) * (1.0 - lost) + full * gained, vec3f());
  let dark = max(full - level, vec3f());
  let excess = BACKDROP * max(level - full, vec3f());
  let cover = dark + excess / (1.0 + excess);
  // There is one alpha for the three channels. Those that need less of it put the backdrop back.
  let alpha = largest(cover);
  return vec4f((color.rgb * dark + excess + BACKDROP * (alpha - cover)) / max(alpha, 1e-6), alpha);
}
