// The direction in which a random walk goes on from an interaction.

import package::integrator::interaction::{evaluate_scattering, Interaction, sample_scattering, scattering_pdf};
import package::lights::environment::{environment, environment_pdf, sample_environment};
import package::materials::bsdf::ScatteringSample;

// Under an image, some rays are drawn from its bright parts and the rest from the BSDF or phase function. Weighting
// each by the mixture's pdf is one-sample multiple importance sampling (Veach 1997), and needs no ray of its own.
fn sample_direction(at: Interaction, u: vec2f) -> ScatteringSample {
  @if(ENVIRONMENT) if environment.sampled_share > 0.0 {
    let share = environment.sampled_share;
    var direction: vec3f;
    if u.x < share {
      direction = sample_environment(vec2f(u.x / share, u.y));
    } else {
      direction = sample_scattering(at, vec2f(saturate((u.x - share) / (1.0 - share)), u.y)).direction;
    }
    let pdf = mix(scattering_pdf(at, direction), environment_pdf(direction), share);
    return ScatteringSample(direction, evaluate_scattering(at, direction) / (pdf + 1e-12));
  }
  return sample_scattering(at, u);
}
