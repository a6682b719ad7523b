// Most photons leave the scene after one body, and are wasted. So the square of random numbers that aims them is
// divided into cells. A few pilot photons find the cells whose light reaches the map, and those get most of the rest.

const CELL_COLUMNS = 64u;
const MAX_CELLS = 8192u;
// The best cell gets this many times the photons of one that seems useless. With more, a photon from a cell that the
// pilots misjudged would be bright enough to show.
const MAX_IMPORTANCE = 16u;

// The photons of one stage are those numbered first + n stride.
struct Emission {
  first: u32,
  stride: u32,
  // 1 for pilot photons, which rate the cells and leave nothing in the map.
  are_pilots: u32,
  // The number of photons in the whole map, or of all its pilots.
  photons: u32,
  // The number of the photons' targets.
  targets: u32,
  // The number of rows of cells.
  rows: u32,
  // The number of photons that each is to be blurred together with.
  enough: f32,
}

@group(0) @binding(35) var<uniform> emission: Emission;
// The most importance that any pilot has found in each cell.
@group(0) @binding(51) var<storage, read_write> pilot_importance: array<atomic<u32>, MAX_CELLS>;
// Entry n is the total importance of the cells before cell n.
@group(0) @binding(52) var<storage, read_write> importance_before: array<u32, MAX_CELLS + 1u>;

struct CellSample {
  cell: u32,
  // The point of the unit square, and 1 / its pdf.
  u: vec2f,
  weight: f32,
}

fn sample_cell(u: vec2f) -> CellSample {
  let count = emission.rows * CELL_COLUMNS;
  let total = f32(importance_before[count]);
  var bracket = vec2u(0u, count);
  while bracket.y - bracket.x > 1u {
    let middle = (bracket.x + bracket.y) / 2u;
    bracket = select(vec2u(middle, bracket.y), vec2u(bracket.x, middle), u.x * total < f32(importance_before[middle]));
  }
  let cell = bracket.x;
  let importance = f32(importance_before[cell + 1u] - importance_before[cell]);
  let within = vec2f(saturate((u.x * total - f32(importance_before[cell])) / importance), u.y);
  let corner = vec2f(vec2u(cell / CELL_COLUMNS, cell % CELL_COLUMNS));
  let place = (corner + within) / vec2f(vec2u(emission.rows, CELL_COLUMNS));
  return CellSample(cell, place, total / (importance * f32(count)));
}
