// Lists of the bodies that a ray may meet, nearest first. src/render/world/culling.ts makes them.

import { ALHAZEN_TINY } from '../optics/solver.wgsl';
import { FLOOR } from './bodies.wgsl';

// Directions are binned on a square grid for each hemisphere.
const BIN_GRID = 8u;
const BINS = 2u * BIN_GRID * BIN_GRID;
// An entry is a float that its body is no nearer than, with the body's id in these low bits.
const ID_BITS = 511u;
// Entries are stored XOR this, the bits of 2^100, so that a list ends with a zero. Some drivers read
// zeros in the helper invocations at a triangle's edge, and those must not loop for ever.
const END_BITS = 1904214016u;
const LIST_WORDS = 524288u;
// Word 0 points to the list of all bodies. From these words on, tables point to a list for each bin.
const CAMERA_TABLE = 1u;
const LIGHT_TABLES = 129u;
const BODY_TABLES = 98304u;

@group(0) @binding(8) var<storage> lists: array<u32, LIST_WORDS>;

// Each hemisphere's half of an octahedron, flattened to a square grid.
fn direction_bin(direction: vec3f) -> u32 {
  let size = abs(direction.x) + abs(direction.y) + abs(direction.z) + ALHAZEN_TINY;
  let square = vec2f(direction.x + direction.z, direction.x - direction.z) / size;
  let cell = vec2u((square * 0.49999 + 0.5) * f32(BIN_GRID));
  return (select(0u, BIN_GRID, direction.y < 0.0) + cell.y) * BIN_GRID + cell.x;
}

// The list for a ray that leaves this body. From anywhere else, it is that of all bodies.
fn candidates(leaving: u32, direction: vec3f) -> u32 {
  return lists[select(BODY_TABLES + leaving * BINS + direction_bin(direction), 0u, leaving >= FLOOR)];
}

fn camera_candidates(direction: vec3f) -> u32 {
  return lists[CAMERA_TABLE + direction_bin(direction)];
}

// The list for a ray to a light. Unless it leaves a body, it is looked up from the light's end.
fn shadow_candidates(light: u32, leaving: u32, direction: vec3f) -> u32 {
  let from_light = leaving >= FLOOR;
  let table = select(BODY_TABLES + leaving * BINS, LIGHT_TABLES + light * BINS, from_light);
  return lists[table + direction_bin(select(direction, -direction, from_light))];
}

struct Candidate {
  id: u32,
  // Beyond FAR at the end of a list.
  gap: f32,
  // Where the next one is.
  next: u32,
}

fn candidate_at(place: u32) -> Candidate {
  let entry = lists[place] ^ END_BITS;
  return Candidate(entry & ID_BITS, bitcast<f32>(entry & ~ID_BITS), place + 1u);
}
