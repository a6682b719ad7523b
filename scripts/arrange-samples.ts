// Prints the table of src/render/picture/sampling.ts: node scripts/run.js scripts/arrange-samples.ts
//
// The places in the pixel are a lattice. Their order, and their places along rays through haze, are annealed
// towards the least expected squared error on what pixels hold: a straight edge, and an edge or a gradient times
// haze. The first few samples count by themselves too, for previews.

const COUNT = 65;
const PAIRS = (COUNT - 1) / 2;
const STEPS = 1_500_000;
/** How much haze varies along a ray, as a variance beside an edge's. */
const [EDGE_IN_HAZE, GRADIENT_IN_HAZE, HAZE_ALONE] = [0.06, 0.3, 0.2];
const PREVIEWS = [3, 5, 9, 17, 33];
const PREVIEW_WEIGHT = 0.08;

const strata = Array.from({ length: COUNT }, (_, n) => (n - PAIRS) / COUNT);
const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;
/** From each cell of the pixel to all the others. */
const meanDistance = strata.map((x) =>
  strata.map((y) => mean(strata.flatMap((u) => strata.map((v) => Math.hypot(x - u, y - v))))),
);
const overall = mean(meanDistance.flat());
/** How alike haze is at two places so many strata apart, if its harmonics fall off as a kink's do. */
const likeness = strata.map((_, apart) =>
  mean(strata.slice(0, 12).map((_, k) => (12 * Math.cos((2 * Math.PI * (k + 1) * apart) / COUNT)) / (k + 1) ** 2)),
);
/** By the later of two samples: in how many previews both are. */
const weights = strata.map((_, n) => 1 + PREVIEW_WEIGHT * PREVIEWS.filter((count) => n < count).length);

const [xs, ys] = [16, 28].map((step) =>
  strata.map((_, n) => ((((n % 2 ? 1 : -1) * Math.ceil(n / 2) * step + PAIRS) % COUNT) + COUNT) % COUNT),
);
const hs = strata.map((_, n) => (24 * n + PAIRS) % COUNT);

/** Stolarsky's identity: how often a random edge parts two points is their distance. */
function covariance(i: number, j: number): number {
  const [dx, dy] = [strata[xs[i]] - strata[xs[j]], strata[ys[i]] - strata[ys[j]]];
  const edge = meanDistance[xs[i]][ys[i]] + meanDistance[xs[j]][ys[j]] - overall - Math.sqrt(dx * dx + dy * dy);
  const gradient = strata[xs[i]] * strata[xs[j]] + strata[ys[i]] * strata[ys[j]];
  const inHaze = likeness[Math.abs(hs[i] - hs[j])] * (EDGE_IN_HAZE * edge + GRADIENT_IN_HAZE * gradient + HAZE_ALONE);
  return weights[Math.max(i, j)] * (edge + inHaze);
}

/** The part of the error that involves these samples. */
function errorAbout(samples: number[]): number {
  let sum = 0;
  for (const i of samples) for (let j = 0; j < COUNT; j++) sum += (samples.includes(j) ? 1 : 2) * covariance(i, j);
  return sum;
}

let seed = 1;
function random(): number {
  seed = (seed * 48_271) % 2_147_483_647;
  return seed / 2_147_483_647;
}

// Sample 0 stays in the middle, and the others stay in opposite pairs.
const anySample = (): number => 1 + Math.floor(random() * (COUNT - 1));
const mate = (n: number): number => (n % 2 ? n + 1 : n - 1);
for (let step = 0; step < STEPS; step++) {
  const [a, b, isHaze] = [anySample(), anySample(), random() < 0.7];
  const axes = isHaze ? [hs] : [xs, ys, hs];
  const swaps =
    isHaze || b === mate(a)
      ? [[a, b]]
      : [
          [a, b],
          [mate(a), mate(b)],
        ];
  const swap = (): void => {
    for (const axis of axes) for (const [i, j] of swaps) [axis[i], axis[j]] = [axis[j], axis[i]];
  };
  const moved = [...new Set(swaps.flat())];
  const before = errorAbout(moved);
  swap();
  if (errorAbout(moved) - before > -0.1 * 0.01 ** (step / STEPS) * Math.log(random())) swap();
}

const firstOfPairs = (axis: number[]): number[] => axis.filter((_, n) => n % 2).map((stratum) => stratum - PAIRS);
console.log(JSON.stringify({ x: firstOfPairs(xs), y: firstOfPairs(ys), haze: hs }));
