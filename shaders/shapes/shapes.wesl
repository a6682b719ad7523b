// The one place that switches on a body's shape. A new shape adds a tag, and its cases under a feature.
// Where a shape has no case it is taken for a sphere, which is right only in `shape_solve`, for a convex one.
// The cases are `if` statements, because the linker keeps whatever an `@if` case of a `switch` refers to.

import package::optics::shell::AlhazenRoots;
import package::scene::bodies::{bodies, NOTHING};
import package::scene::camera::this_sample;
import package::scene::limits::{FAR, NEAREST};
import package::scene::ray::{Leg, Receiver};
import package::shapes::connection::{Connection, Face};
import package::shapes::floor::{floor_reflection, UP};
import package::shapes::plate::{
  plate_coverage, plate_crossing_of, plate_face, plate_form_factor, plate_intersect, plate_reflection,
};
import package::shapes::shell::{
  is_inner_face, shell_coverage, shell_crossings_of, shell_face, shell_form_factor, shell_intersect, shell_reflection,
  shell_roots,
};
import package::shapes::sphere::{
  sphere_coverage, sphere_face, sphere_form_factor, sphere_intersect, sphere_occludes, sphere_reflection,
};

// The tags of `Body.shape`. The floor is a PLANE, and is in no culling list: every ray tests it first.
const SPHERE = 0u;
const SHELL = 1u;
const PLANE = 2u;
const PLATE = 3u;

fn is_sphere(id: u32) -> bool {
  return bodies[id].shape == SPHERE;
}

// The range to the body, or FAR. The ray starts on `leaving`, which may be this body.
fn shape_intersect(id: u32, origin: vec3f, direction: vec3f, leaving: u32) -> f32 {
  @if(SHELLS) if bodies[id].shape == SHELL {
    return shell_intersect(id, origin, direction, select(-1.0, 0.0, id == leaving));
  }
  @if(PLATES) if bodies[id].shape == PLATE {
    return plate_intersect(id, origin, direction, leaving);
  }
  return sphere_intersect(id, origin, direction, leaving);
}

// The ranges at which a sheet is crossed, the nearer first, or FAR. The leg starts on the body `ends.x` and ends on
// `ends.y`.
fn shape_crossings(id: u32, origin: vec3f, leg: Leg, ends: vec2u) -> vec2f {
  @if(SHELLS) if bodies[id].shape == SHELL {
    return shell_crossings_of(id, origin, leg, ends);
  }
  @if(PLATES) return vec2f(plate_crossing_of(id, origin, leg, ends), FAR);
  @else return vec2f(FAR);
}

// Is the body in the way of such a leg?
fn shape_occludes(id: u32, origin: vec3f, leg: Leg, ends: vec2u) -> bool {
  @if(SHELLS || PLATES) if !is_sphere(id) {
    return shape_crossings(id, origin, leg, ends).x < FAR;
  }
  return sphere_occludes(id, origin, leg, ends);
}

// The share of a receiver's footprint that the body shadows from the end of a leg.
// A shape with no case here casts a shadow with a hard edge.
fn shape_coverage(id: u32, at: Receiver, leg: Leg) -> f32 {
  @if(SHELLS) if this_sample.shadow_filter > 0.0 && bodies[id].shape == SHELL {
    return shell_coverage(id, at, leg, this_sample.shadow_filter);
  }
  @if(PLATES) if this_sample.shadow_filter > 0.0 && bodies[id].shape == PLATE {
    return plate_coverage(id, at, leg, this_sample.shadow_filter);
  }
  if this_sample.shadow_filter > 0.0 && bodies[id].shape == SPHERE && id != at.body {
    return sphere_coverage(id, at, leg, this_sample.shadow_filter);
  }
  return f32(shape_occludes(id, at.point, leg, vec2u(at.body, NOTHING)));
}

// The face that a ray along `direction` hits at `point`.
fn shape_face(id: u32, point: vec3f, direction: vec3f) -> Face {
  if bodies[id].shape == PLANE {
    return Face(UP, 0.0);
  }
  @if(SHELLS) if bodies[id].shape == SHELL {
    return shell_face(id, point, direction);
  }
  @if(PLATES) if bodies[id].shape == PLATE {
    return plate_face(id, direction);
  }
  return sphere_face(id, point);
}

// Is this the normal of a sheet's back? That is the inside of a ring or a bowl, and the side against a plate's axis.
fn shape_is_back(id: u32, point: vec3f, normal: vec3f) -> bool {
  @if(SHELLS) if bodies[id].shape == SHELL {
    return is_inner_face(id, point, normal);
  }
  @if(PLATES) if bodies[id].shape == PLATE {
    return dot(normal, bodies[id].axis) < 0.0;
  }
  return false;
}

// A point's place on the surface, when that is laid flat about another of its points with its areas kept. `offset`
// leads from there, along two tangents and the outward normal.
fn shape_unrolled(id: u32, offset: vec3f) -> vec2f {
  @if(SHELLS) if bodies[id].straight > 0.0 {
    return vec2f(bodies[id].radius * atan2(offset.x, bodies[id].radius + offset.z), offset.y);
  }
  // Lambert's azimuthal projection, which leaves a plane as it is.
  return offset.xy * (length(offset) / (length(offset.xy) + NEAREST * NEAREST));
}

// For ambient occlusion: about how much of the sky the body hides from a surface.
fn shape_form_factor(id: u32, point: vec3f, normal: vec3f) -> f32 {
  @if(SHELLS) if bodies[id].shape == SHELL {
    return shell_form_factor(id, point, normal);
  }
  @if(PLATES) if bodies[id].shape == PLATE {
    return plate_form_factor(id, point, normal);
  }
  return sphere_form_factor(id, point, normal);
}

// The reflections on one body between two points. A shape that has several solves for them together, and keeps its
// roots here for `shape_reflection`.
struct Reflections {
  // Bit k is set if reflection k may exist.
  mask: u32,
  @if(SHELLS) shell: AlhazenRoots,
}

fn shape_solve(id: u32, source: vec4f, receiver: Receiver) -> Reflections {
  var found: Reflections;
  @if(SHELLS) if bodies[id].shape == SHELL {
    found.shell = shell_roots(id, source, receiver.point);
    found.mask = u32(dot(abs(found.shell.face), vec4f(1.0, 2.0, 4.0, 8.0)));
    return found;
  }
  // A convex or flat shape has one reflection, and none to a point on itself.
  found.mask = u32(id != receiver.body);
  return found;
}

fn shape_reflection(id: u32, source: vec4f, receiver: Receiver, found: Reflections, k: u32) -> Connection {
  @if(FLOOR_PAIRS) if bodies[id].shape == PLANE {
    return floor_reflection(source, receiver.point);
  }
  @if(SHELLS) if bodies[id].shape == SHELL {
    return shell_reflection(id, source, receiver, found.shell, k);
  }
  @if(PLATES) if bodies[id].shape == PLATE {
    return plate_reflection(id, source, receiver.point);
  }
  return sphere_reflection(id, source, receiver.point);
}
