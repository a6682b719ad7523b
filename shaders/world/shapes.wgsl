// What the rest of the renderer asks of a body, whatever its shape.

import { bodies, FLOOR } from './bodies.wgsl';
import { UP } from './floor.wgsl';
import { Leg } from './reflection.wgsl';
import {
  sphere_blocks, sphere_cover, sphere_normal, sphere_range, sphere_range_from_camera,
} from './shapes/sphere.wgsl';

// How far along a ray the body is, or FAR. The ray starts on the body `leaving`, or on NOTHING.
fn body_range(id: u32, origin: vec3f, direction: vec3f, leaving: u32) -> f32 {
  return sphere_range(id, origin, direction, leaving);
}

fn body_range_from_camera(id: u32, direction: vec3f) -> f32 {
  return sphere_range_from_camera(id, direction);
}

// Does it stand in the way of a leg that starts and ends on the bodies `ends`?
fn body_blocks(id: u32, origin: vec3f, leg: Leg, ends: vec2u) -> bool {
  return sphere_blocks(id, origin, leg, ends);
}

// The face that a ray meets.
struct Face {
  normal: vec3f,
  // By which it spreads a beam.
  curvature: f32,
}

fn body_face(id: u32, point: vec3f) -> Face {
  if id == FLOOR {
    return Face(UP, 0.0);
  }
  return Face(sphere_normal(id, point), 1.0 / bodies[id].radius);
}

// About how much of the sky it hides from a surface on the body `receiver`.
fn body_cover(id: u32, point: vec3f, normal: vec3f, receiver: u32) -> f32 {
  return sphere_cover(id, point, normal, receiver);
}
