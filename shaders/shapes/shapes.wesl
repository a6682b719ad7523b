// Dispatches to the file of a body's shape. A new shape adds a case to each function here.

import package::optics::shell::AlhazenRoots;
import package::scene::bodies::{bodies, FLOOR, is_shell};
import package::scene::interaction::Interaction;
import package::shapes::connection::{Connection, Leg};
import package::shapes::floor::{floor_connection, UP};
import package::shapes::shell::{
  shell_connection, shell_curvature, shell_form_factor, shell_intersect, shell_normal, shell_occludes, shell_roots,
};
import package::shapes::sphere::{
  sphere_connection, sphere_form_factor, sphere_intersect, sphere_normal, sphere_occludes,
};

// The range to the body, or FAR. The ray starts on `leaving`, which may be this body.
fn shape_intersect(id: u32, origin: vec3f, direction: vec3f, leaving: u32) -> f32 {
  @if(SHELLS) if is_shell(id) {
    return shell_intersect(id, origin, direction, select(-1.0, 0.0, id == leaving));
  }
  return sphere_intersect(id, origin, direction, leaving);
}

// Does the body block a leg that starts on the body `ends.x` and ends on `ends.y`?
fn shape_occludes(id: u32, origin: vec3f, leg: Leg, ends: vec2u) -> bool {
  @if(SHELLS) if is_shell(id) {
    return shell_occludes(id, origin, leg, ends);
  }
  return sphere_occludes(id, origin, leg, ends);
}

// The side of a surface that a ray hits.
struct Face {
  normal: vec3f,
  // It widens the ray's cone. A concave face counts as flat, as a cone cannot follow rays through a focus.
  curvature: f32,
}

fn shape_face(id: u32, point: vec3f, direction: vec3f) -> Face {
  if id == FLOOR {
    return Face(UP, 0.0);
  }
  @if(SHELLS) if is_shell(id) {
    let outward = shell_normal(id, point);
    let outer = dot(outward, direction) < 0.0;
    return Face(select(-outward, outward, outer), select(0.0, shell_curvature(id), outer));
  }
  return Face(sphere_normal(id, point), 1.0 / bodies[id].radius);
}

// For ambient occlusion: about how much of the sky the body hides from a surface.
fn shape_form_factor(id: u32, point: vec3f, normal: vec3f) -> f32 {
  @if(SHELLS) if is_shell(id) {
    return shell_form_factor(id, point, normal);
  }
  return sphere_form_factor(id, point, normal);
}

// The connections by way of one body. A shape that has several solves for them together, and keeps its roots here.
struct Solutions {
  // Bit k is set if connection k may exist.
  mask: u32,
  @if(SHELLS) shell: AlhazenRoots,
}

fn shape_solve(id: u32, source: vec4f, receiver: Interaction) -> Solutions {
  var solutions: Solutions;
  // A sphere or a plane has one connection, and none to a point on itself.
  solutions.mask = u32(id != receiver.body);
  @if(SHELLS) if is_shell(id) {
    solutions.shell = shell_roots(id, source, receiver.point);
    solutions.mask = u32(dot(abs(solutions.shell.face), vec4f(1.0, 2.0, 4.0, 8.0)));
  }
  return solutions;
}

fn shape_connection(id: u32, source: vec4f, receiver: Interaction, solutions: Solutions, k: u32) -> Connection {
  @if(SHINY_FLOOR) if id == FLOOR {
    return floor_connection(source, receiver.point);
  }
  @if(SHELLS) if is_shell(id) {
    return shell_connection(id, source, receiver, solutions.shell, k);
  }
  return sphere_connection(id, source, receiver.point);
}
