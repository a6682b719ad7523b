// Low-discrepancy samples: a shuffled Kronecker sequence over each pixel's samples. They depend on nothing but
// the pixel and the sample's index, so a capture is repeatable and the noise stands still during a drag.

// The sequence's steps, in fractions of 2^32. The first two are those of the R2 sequence (Roberts 2018).
const PER_SAMPLE = vec4u(3242174889u, 2447445414u, 1779033704u, 2654435769u);
const PER_COLUMN = vec4u(1779033704u, 3144134278u, 3242174889u, 2447445414u);
const PER_ROW = vec4u(2654435769u, 1521486534u, 2447445414u, 1359893120u);

// Each use of samples at one depth of a path has a stream of its own.
const DIRECTION_STREAM = 0u;
const VERTEX_STREAM = 1u;
const SELECTION_STREAM = 2u;
const WAVE_STREAM = 3u;
// The lights' stream comes last, since each point along a ray through haze takes one more. Those may run on into
// the next depth's streams, which no integral uses together with them.
const LIGHT_STREAM = 4u;
const STREAMS_PER_DEPTH = 8u;

struct Sampler {
  pixel: vec2u,
  index: u32,
  // How many times the path has scattered.
  depth: u32,
}

// The constants are those of prospector32, from Wellons's hash prospector.
fn hash(value: u32) -> u32 {
  var bits = (value ^ (value >> 15u)) * 0x2c1b3c6du;
  bits = (bits ^ (bits >> 12u)) * 0x297a2d39u;
  return bits ^ (bits >> 15u);
}

// Reorders the samples, so that streams are independent. This is Owen's scrambling, hashed as in Burley 2020,
// which keeps every run of 2^k samples together.
fn shuffled(index: u32, seed: u32) -> u32 {
  var bits = reverseBits(index) + seed;
  bits ^= bits * 0x9e3779b8u;
  bits += hash(seed);
  bits ^= bits * 0x85ebca6au;
  bits ^= bits * 0xc2b2ae36u;
  return reverseBits(bits);
}

// Four numbers in [0, 1). A `dithered` stream is also well spread over each 16x16 tile of pixels, so that
// neighbours' errors cancel. Two such streams would be correlated, so an integral may use only one.
fn sample_4d(rng: Sampler, stream: u32, dithered: bool) -> vec4f {
  let cell = select(rng.pixel, rng.pixel >> vec2u(4u), dithered);
  let seed = hash(cell.x + (cell.y << 14u) + (1u + rng.depth * STREAMS_PER_DEPTH + stream) * 0x9e3779b9u);
  let dither = select(vec4u(0u), rng.pixel.x * PER_COLUMN + rng.pixel.y * PER_ROW, dithered);
  let start = seed * vec4u(0x8da6b343u, 0xd8163841u, 0xcb1ab31fu, 0x165667b1u) + dither;
  return vec4f(vec4i((start + shuffled(rng.index, seed) * PER_SAMPLE) >> vec4u(8u))) / 16777216.0;
}
