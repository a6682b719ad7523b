// What the kernels hand to each other: a record for each path of a round, and a queue of those paths' vertices.
//
// A path's first vertex lies in the path's own slot. The rest are appended behind the round's slots, in whatever order
// the GPU finds them, and each is linked to the one before. Light is summed along those links, so the result is the
// same in every run. A vertex that finds no room is dropped, and the host then draws the picture again in more rounds.

import package::integrator::path::Segment;
import package::integrator::vertex::{Vertex, vertex_of};
import package::lights::selection::LightSelection;
import package::scene::batch::batch;
import package::scene::limits::BRIGHTEST;

// The end of a list of vertices, and the slot of an invocation that has no path.
const NONE = 4294967295u;

struct Path {
  // The radiance that the path has gathered so far, by where it comes from.
  from_sky: vec3f,
  last_vertex: u32,
  from_lights: vec3f,
  // The pixel's x, and in the upper 16 bits its y.
  pixel: u32,
  // The least radius in pixels by which the lens blurs anything on the path.
  @if(LENS) defocus: f32,
  // The lights for the one vertex of a random walk's step.
  @if(BOUNCES) selection: LightSelection,
}

struct QueueHeader {
  // The number of vertices that have been appended.
  appended: atomic<u32>,
  // The most vertices for each path that a round has needed, if it had no room for them, and otherwise 0.
  demand: atomic<u32>,
}

struct Queue {
  header: QueueHeader,
  vertices: array<Vertex>,
}

@group(0) @binding(30) var<storage, read_write> paths: array<Path>;
@group(0) @binding(31) var<storage, read_write> queue: Queue;

fn set_path(slot: u32, pixel: vec2u, last_vertex: u32, from_sky: vec3f, from_lights: vec3f) {
  paths[slot].from_sky = from_sky;
  paths[slot].last_vertex = last_vertex;
  paths[slot].from_lights = min(from_lights, vec3f(BRIGHTEST));
  paths[slot].pixel = pixel.x | (pixel.y << 16u);
}

fn path_pixel(slot: u32) -> vec2u {
  let packed = paths[slot].pixel;
  return vec2u(packed & 0xffffu, packed >> 16u);
}

// Queues a segment's vertex for the path in `slot`, whose list ends at `last`. Returns the list's new end.
fn enqueue(slot: u32, last: u32, segment: Segment) -> u32 {
  var index = slot;
  if last != NONE {
    index = batch.slots + atomicAdd(&queue.header.appended, 1u);
    if index >= arrayLength(&queue.vertices) {
      atomicMax(&queue.header.demand, index / batch.slots + 1u);
      return last;
    }
  }
  var vertex = vertex_of(segment);
  vertex.previous = last;
  queue.vertices[index] = vertex;
  return index;
}

fn add_light(slot: u32, radiance: vec3f) {
  paths[slot].from_lights += min(radiance, vec3f(BRIGHTEST));
}
