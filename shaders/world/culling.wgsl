// Lists of the bodies that a ray may meet, nearest first. src/render/world/culling.ts makes them.

import { ALHAZEN_TINY } from '../optics/solver.wgsl';
import { CAMERA, census, FLOOR } from './bodies.wgsl';

// Directions are binned on a square grid for each hemisphere. A body's is this, and an end's may be finer.
const BIN_GRID = 8u;
const BINS = 2u * BIN_GRID * BIN_GRID;
// An entry is a float that its body is no nearer than, with the body's id in these low bits.
const ID_BITS = 511u;
// Entries are stored XOR this, the bits of 2^100, so that a list ends with a zero. Some drivers read
// zeros in the helper invocations at a triangle's edge, and those must not loop for ever.
const END_BITS = 1904214016u;
const LIST_WORDS = 524288u;
// Word 0 points to the list of all bodies. From these words on, tables point to a list for each bin.
const END_TABLES = 1u;
const BODY_TABLES = 131072u;

@group(0) @binding(8) var<storage> lists: array<u32, LIST_WORDS>;

// Each hemisphere's half of an octahedron, flattened to a square grid.
fn direction_bin(direction: vec3f, grid: u32) -> u32 {
  let size = abs(direction.x) + abs(direction.y) + abs(direction.z) + ALHAZEN_TINY;
  let square = vec2f(direction.x + direction.z, direction.x - direction.z) / size;
  let side = f32(grid);
  let cell = floor((square * 0.49999 + 0.5) * side);
  return u32(i32((select(0.0, side, direction.y < 0.0) + cell.y) * side + cell.x));
}

fn all_bodies() -> u32 {
  return lists[0];
}

// The list for a ray that leaves this body.
fn body_candidates(id: u32, direction: vec3f) -> u32 {
  return lists[BODY_TABLES + id * BINS + direction_bin(direction, BIN_GRID)];
}

// Likewise, or for one from the CAMERA. From anywhere else, it is the list of all bodies.
fn candidates(leaving: u32, direction: vec3f) -> u32 {
  let from_camera = leaving == CAMERA;
  let table = select(BODY_TABLES + leaving * BINS, END_TABLES, from_camera);
  let bin = direction_bin(direction, select(BIN_GRID, census.end_grid, from_camera));
  return lists[select(0u, table + bin, from_camera | (leaving < FLOOR))];
}

// The ends are the camera, then the lights, then the place overhead.
fn end_table(end: u32) -> u32 {
  return END_TABLES + end * 2u * census.end_grid * census.end_grid;
}

// The list for a ray to a light. Unless it leaves a body, it is looked up from the light's end.
fn shadow_candidates(light: u32, leaving: u32, direction: vec3f) -> u32 {
  let from_light = leaving >= FLOOR;
  let table = select(BODY_TABLES + leaving * BINS, end_table(1u + light), from_light);
  let grid = select(BIN_GRID, census.end_grid, from_light);
  return lists[table + direction_bin(direction * select(1.0, -1.0, from_light), grid)];
}

// The list of the bodies near a point, which is looked up from a place above them all.
fn nearby_candidates(from_overhead: vec3f) -> u32 {
  return lists[end_table(1u + census.lights) + direction_bin(from_overhead, census.end_grid)];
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
