// What the rest of the renderer asks of a body, whatever its shape.

import { bodies, FLOOR, is_shell, NOTHING } from './bodies.wgsl';
import { SHELLS } from './features.wgsl';
import { UP } from './floor.wgsl';
import { Leg } from './reflection.wgsl';
import { shell_blocks, shell_cover, shell_curvature, shell_normal, shell_range } from './shapes/shell.wgsl';
import { sphere_blocks, sphere_cover, sphere_normal, sphere_range } from './shapes/sphere.wgsl';

// How far along a ray the body is, or FAR. The ray starts on the body `leaving`, the CAMERA or NOTHING.
fn body_range(id: u32, origin: vec3f, direction: vec3f, leaving: u32) -> f32 {
  if SHELLS && is_shell(id) {
    return shell_range(id, origin, direction, leaving);
  }
  return sphere_range(id, origin, direction, leaving);
}

// Does it stand in the way of a leg that starts and ends on the bodies `ends`?
fn body_blocks(id: u32, origin: vec3f, leg: Leg, ends: vec2u) -> bool {
  if SHELLS && is_shell(id) {
    return shell_blocks(id, origin, leg, ends);
  }
  return sphere_blocks(id, origin, leg, ends);
}

// Likewise for either leg of a reflection, which is on the body `mirror`.
fn body_blocks_either(id: u32, point: vec3f, to_source: Leg, to_receiver: Leg, mirror: u32, receiver: u32) -> bool {
  let ends = vec4u(mirror, NOTHING, mirror, receiver);
  if SHELLS && is_shell(id) {
    return shell_blocks(id, point, to_source, ends.xy) | shell_blocks(id, point, to_receiver, ends.zw);
  }
  return sphere_blocks(id, point, to_source, ends.xy) | sphere_blocks(id, point, to_receiver, ends.zw);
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
  if SHELLS && is_shell(id) {
    let outward = shell_normal(id, point);
    let outer = dot(outward, direction) < 0.0;
    return Face(select(-outward, outward, outer), select(0.0, shell_curvature(id), outer));
  }
  return Face(sphere_normal(id, point), 1.0 / bodies[id].radius);
}

// About how much of the sky it hides from a surface on the body `receiver`.
fn body_cover(id: u32, point: vec3f, normal: vec3f, receiver: u32) -> f32 {
  if SHELLS && is_shell(id) {
    return shell_cover(id, point, normal, receiver);
  }
  return sphere_cover(id, point, normal, receiver);
}
