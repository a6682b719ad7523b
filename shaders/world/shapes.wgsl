// What the rest of the renderer asks of a body, whatever its shape.

import { bodies, FLOOR, is_shell, NOTHING } from './bodies.wgsl';
import { UP } from './floor.wgsl';
import { Leg } from './reflection.wgsl';
import {
  shell_blocks, shell_cover, shell_curvature, shell_focus, shell_normal, shell_range,
} from './shapes/shell.wgsl';
import {
  sphere_blocks, sphere_cover, sphere_normal, sphere_range, sphere_range_from_camera,
} from './shapes/sphere.wgsl';

// How far along a ray the body is, or FAR. The ray starts on the body `leaving`, or on NOTHING.
fn body_range(id: u32, origin: vec3f, direction: vec3f, leaving: u32) -> f32 {
  if is_shell(id) {
    return shell_range(id, origin, direction, leaving);
  }
  return sphere_range(id, origin, direction, leaving);
}

fn body_range_from_camera(id: u32, direction: vec3f) -> f32 {
  if is_shell(id) {
    return shell_range(id, vec3f(0.0), direction, NOTHING);
  }
  return sphere_range_from_camera(id, direction);
}

// Does it stand in the way of a leg that starts and ends on the bodies `ends`?
fn body_blocks(id: u32, origin: vec3f, leg: Leg, ends: vec2u) -> bool {
  if is_shell(id) {
    return shell_blocks(id, origin, leg, ends);
  }
  return sphere_blocks(id, origin, leg, ends);
}

// The face that a ray meets.
struct Face {
  normal: vec3f,
  // By which it spreads a beam. A concave face counts as flat: a round beam cannot follow it through a focus.
  curvature: f32,
}

fn body_face(id: u32, point: vec3f, direction: vec3f) -> Face {
  if id == FLOOR {
    return Face(UP, 0.0);
  }
  if is_shell(id) {
    let outward = shell_normal(id, point);
    let outer = dot(outward, direction) < 0.0;
    return Face(select(-outward, outward, outer), select(0.0, shell_curvature(id), outer));
  }
  return Face(sphere_normal(id, point), 1.0 / bodies[id].radius);
}

// About how much of the sky it hides from a surface on the body `receiver`.
fn body_cover(id: u32, point: vec3f, normal: vec3f, receiver: u32) -> f32 {
  if is_shell(id) {
    return shell_cover(id, point, normal, receiver);
  }
  return sphere_cover(id, point, normal, receiver);
}

// Where the light that it reflects is brightest, and over what distance.
fn body_focus(id: u32, source: vec4f) -> vec4f {
  if is_shell(id) {
    return shell_focus(id, source);
  }
  return vec4f(bodies[id].center, 0.0);
}
