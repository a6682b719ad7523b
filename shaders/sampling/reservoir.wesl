// Weighted reservoir sampling (Chao 1982), reusing one random number.

struct Reservoir {
  u: f32,
  weight_sum: f32,
  selected_weight: f32,
}

// Offers a candidate, and returns whether it replaces the selected one. `u` is rescaled to [0, 1) for the next.
fn reservoir_update(reservoir: ptr<function, Reservoir>, weight: f32) -> bool {
  let weight_sum = (*reservoir).weight_sum + weight;
  let probability = weight / (weight_sum + 1e-37);
  let u = (*reservoir).u;
  let replaces = u < probability;
  let rescaled = select(u - probability, u, replaces) / (select(1.0 - probability, probability, replaces) + 1e-7);
  *reservoir = Reservoir(rescaled, weight_sum, select((*reservoir).selected_weight, weight, replaces));
  return replaces;
}

// 1 / pdf of the selected candidate; 0 if the reservoir is empty.
fn reservoir_weight(reservoir: Reservoir) -> f32 {
  return select(0.0, reservoir.weight_sum / (reservoir.selected_weight + 1e-37), reservoir.selected_weight > 0.0);
}
