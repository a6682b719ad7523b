// The acceleration structure: for each origin and bin of directions, a list of the bodies that a ray may hit,
// nearest first. Each origin has a table of its lists. src/render/world/culling.ts builds them.
// It extends the light buffer (Haines and Greenberg 1986) to the camera and to every body.

import package::optics::solver::ALHAZEN_TINY;
import package::scene::bodies::{CAMERA, counts, FLOOR};

// Directions are binned on a square grid for each hemisphere. This is its side for rays from a body.
const BODY_GRID = 8u;
const BODY_BINS = 2u * BODY_GRID * BODY_GRID;
// An entry is a float, a lower bound on the range to its body, with the body's id in these low bits.
const ID_BITS = 511u;
// Entries are stored XOR this, the bits of 2^100, so that a list ends with a zero. Some drivers read
// zeros in the helper invocations at a triangle's edge, and those must not loop for ever.
const END_BITS = 1904214016u;
const LIST_WORDS = 524288u;
// Word 0 points to the list of all bodies, and word 1 is the grid's side for the camera and the lights.
// Their tables follow, the camera's first. The bodies' tables start at BODY_TABLES.
const ENDPOINT_TABLES = 2u;
const BODY_TABLES = 131072u;

@group(0) @binding(8) var<storage> lists: array<u32, LIST_WORDS>;

struct CountedList {
  start: u32,
  count: u32,
}

struct Candidate {
  id: u32,
  // A lower bound on the range to the body. It is beyond FAR at the end of a list.
  min_range: f32,
  // The index of the next entry.
  next: u32,
}

fn candidate_at(index: u32) -> Candidate {
  let entry = lists[index] ^ END_BITS;
  return Candidate(entry & ID_BITS, bitcast<f32>(entry & ~ID_BITS), index + 1u);
}

// An octahedral map, with one square for each hemisphere.
fn direction_bin(direction: vec3f, grid: u32) -> u32 {
  let size = abs(direction.x) + abs(direction.y) + abs(direction.z) + ALHAZEN_TINY;
  let square = vec2f(direction.x + direction.z, direction.x - direction.z) / size;
  let side = f32(grid);
  let cell = floor((square * 0.49999 + 0.5) * side);
  return u32(i32((select(0.0, side, direction.y < 0.0) + cell.y) * side + cell.x));
}

fn all_bodies() -> CountedList {
  return CountedList(lists[0], counts.bodies);
}

// The list for a ray that leaves a body or the CAMERA. From anywhere else, it is the list of all bodies.
fn candidates(leaving: u32, direction: vec3f) -> u32 {
  let from_camera = leaving == CAMERA;
  let table = select(BODY_TABLES + leaving * BODY_BINS, ENDPOINT_TABLES, from_camera);
  let bin = direction_bin(direction, select(BODY_GRID, lists[1], from_camera));
  return lists[select(0u, table + bin, from_camera | (leaving < FLOOR))];
}

// The list for a shadow ray. One from the floor or the haze is looked up backwards, in the light's table.
fn shadow_candidates(light: u32, leaving: u32, direction: vec3f) -> u32 {
  let from_light = leaving >= FLOOR;
  let grid = select(BODY_GRID, lists[1], from_light);
  let table = select(BODY_TABLES + leaving * BODY_BINS, ENDPOINT_TABLES + (1u + light) * 2u * grid * grid, from_light);
  return lists[table + direction_bin(direction * select(1.0, -1.0, from_light), grid)];
}
