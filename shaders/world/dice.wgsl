// Low-discrepancy numbers: over a pixel's samples, a Kronecker sequence. They depend on the pixel and the
// sample alone, so a capture is repeatable, and a drag does not boil.

import { perpendicular, PI } from '../optics/vector.wgsl';

// Fractions of 2^32. The first two steps are Roberts's R2, the best known for a pair.
const PER_SAMPLE = vec4u(3242174889u, 2447445414u, 1779033704u, 2654435769u);
const PER_COLUMN = vec4u(1779033704u, 3144134278u, 3242174889u, 2447445414u);
const PER_ROW = vec4u(2654435769u, 1521486534u, 2447445414u, 1359893120u);

struct Dice {
  pixel: vec2u,
  index: u32,
}

fn hashed(value: u32) -> u32 {
  var bits = (value ^ (value >> 15u)) * 0x2c1b3c6du;
  bits = (bits ^ (bits >> 12u)) * 0x297a2d39u;
  return bits ^ (bits >> 15u);
}

// Reorders the samples, so that two streams are independent. Each bit is flipped according to those above
// it (Owen's scrambling, hashed as in Burley 2020), which keeps every run of 2^k samples a run.
fn shuffled(index: u32, seed: u32) -> u32 {
  var bits = reverseBits(index) + seed;
  bits ^= bits * 0x9e3779b8u;
  bits += hashed(seed);
  bits ^= bits * 0x85ebca6au;
  bits ^= bits * 0xc2b2ae36u;
  return reverseBits(bits);
}

fn kronecker(index: u32, seed: u32, shift: vec4u) -> vec4f {
  let start = seed * vec4u(0x8da6b343u, 0xd8163841u, 0xcb1ab31fu, 0x165667b1u) + shift;
  return vec4f(vec4i((start + shuffled(index, seed) * PER_SAMPLE) >> vec4u(8u))) / 16777216.0;
}

// Four numbers in [0, 1). Each use within a sample takes a stream of its own.
fn roll(dice: Dice, stream: u32) -> vec4f {
  return kronecker(dice.index, hashed(dice.pixel.x + (dice.pixel.y << 14u) + stream * 0x9e3779b9u), vec4u(0u));
}

// Likewise, and even over the pixels of a tile too, so that neighbours' errors cancel. Two such streams would
// move in step across the tile, so an integral may have only one.
fn roll_evenly(dice: Dice, stream: u32) -> vec4f {
  let tile = dice.pixel >> vec2u(4u);
  let seed = hashed(tile.x + (tile.y << 10u) + ((stream + 1u) << 20u));
  return kronecker(dice.index, seed, dice.pixel.x * PER_COLUMN + dice.pixel.y * PER_ROW);
}

// The unit vector at an angle from `axis`, turned about it by a share of the full turn.
fn tilted(axis: vec3f, cosine: f32, sine: f32, turn: f32) -> vec3f {
  let angle = 2.0 * PI * (turn - 0.5);
  let sideways = perpendicular(axis);
  return cosine * axis + sine * (cos(angle) * sideways + sin(angle) * cross(axis, sideways));
}

// One number chooses among candidates that come one at a time, each in proportion to its importance.
struct Lottery {
  ticket: f32,
  total: f32,
  // The importance of the one that leads.
  leader: f32,
}

// Does this candidate take the lead? What is left of the ticket is stretched back to [0, 1).
fn enter(lottery: ptr<function, Lottery>, importance: f32) -> bool {
  let total = (*lottery).total + importance;
  let chance = importance / (total + 1e-37);
  let ticket = (*lottery).ticket;
  let wins = ticket < chance;
  let rest = select(ticket - chance, ticket, wins) / (select(1.0 - chance, chance, wins) + 1e-7);
  *lottery = Lottery(rest, total, select((*lottery).leader, importance, wins));
  return wins;
}

// One over the winner's chance, or 0 if there was no candidate.
fn winnings(lottery: Lottery) -> f32 {
  return select(0.0, lottery.total / (lottery.leader + 1e-37), lottery.leader > 0.0);
}
