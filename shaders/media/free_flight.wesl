// Free-flight sampling: where a path that scatters in the haze does so, in proportion to the transmittance.

import package::media::haze::{haze, medium_receiver, MediumSample, MediumSpan, span_albedo, transmittance};
import package::optics::medium::{medium_column, medium_density};
import package::optics::vector::channel_sum;

// The range at which the column reaches `goal`, by Newton's method within a bracket.
fn range_to_column(span: MediumSpan, goal: f32) -> f32 {
  var bracket = vec2f(span.crossing.start, span.crossing.end);
  var t = mix(bracket.x, bracket.y, saturate(goal / (span.column + 1e-30)));
  var excess = medium_column(span.crossing, t) - goal;
  for (var step = 0u; step < 24u && abs(excess) > 1e-3 * goal; step++) {
    bracket = select(vec2f(t, bracket.y), vec2f(bracket.x, t), excess > 0.0);
    let guess = t - excess / (medium_density(span.crossing, t) + 1e-12);
    t = select(0.5 * (bracket.x + bracket.y), guess, guess > bracket.x && guess < bracket.y);
    excess = medium_column(span.crossing, t) - goal;
  }
  return t;
}

// One point that stands for the whole span. The channel whose extinction sets the distance is
// chosen by its throughput, with the balance heuristic, so no channel's weight can run away.
fn sample_free_flight(span: MediumSpan, u: vec2f) -> MediumSample {
  let albedo = span_albedo(span);
  let opacity = 1.0 - transmittance(span.column);
  let pick = u.y * channel_sum(albedo);
  let channel = u32(pick >= albedo.r) + u32(pick >= albedo.r + albedo.g);
  let column = -log(1.0 - u.x * opacity[channel]) / (haze.extinction[channel] + 1e-20);
  let weights = albedo * (haze.extinction * transmittance(column) / (opacity + 1e-12));
  let throughput = weights / (channel_sum(weights) + 1e-37) * channel_sum(albedo);

  return MediumSample(medium_receiver(span.ray, range_to_column(span, column), 0.0), throughput, 0.0);
}
