// A flat rectangle with two faces and no thickness. Its reflection is the paper's planar case: the method of images.

import package::optics::solver::ALHAZEN_TINY;
import package::optics::vector::{PI, unit};
import package::scene::bodies::bodies;
import package::scene::limits::{FAR, NEAREST};
import package::scene::ray::{Leg, leg_to, Receiver};
import package::shapes::connection::{Connection, Face, reflection_at};

// A point lies in a plate's plane if it is within this share of their distances from the camera, which is many times
// their rounding. So plates that lie on each other, and a light that lies on a plate, cast no shadows by chance.
const IN_PLANE = 4e-6;

// A vector along the plate's width, height and normal.
fn in_plate_axes(id: u32, v: vec3f) -> vec3f {
  return v * mat3x3f(bodies[id].across, cross(bodies[id].axis, bodies[id].across), bodies[id].axis);
}

// Where a line meets the plate's plane.
struct PlaneCrossing {
  // The range is FAR if the line starts in the plane, or leads away from it.
  range: f32,
  // How far the point is within the nearest edges, along the width and the height.
  within_edges: vec2f,
}

fn plate_crossing(id: u32, origin: vec3f, direction: vec3f) -> PlaneCrossing {
  let start = in_plate_axes(id, origin - bodies[id].center);
  let heading = in_plate_axes(id, direction);
  let range = min(abs(start.z) / (abs(heading.z) + ALHAZEN_TINY), FAR);
  let rounding = IN_PLANE * dot(abs(origin) + abs(bodies[id].center), abs(bodies[id].axis));
  let approaches = (start.z * heading.z < 0.0) & (abs(start.z) > rounding);
  // The range is a little short, so that a plate shows over a floor that it lies on.
  let short = select(FAR, range * (1.0 - 0.25 * IN_PLANE), approaches);
  return PlaneCrossing(short, bodies[id].half_size - abs(start.xy + range * heading.xy));
}

// The range to the plate, or FAR.
fn plate_intersect(id: u32, origin: vec3f, direction: vec3f, leaving: u32) -> f32 {
  let met = plate_crossing(id, origin, direction);
  return select(FAR, met.range, all(met.within_edges >= vec2f(0.0)) & (id != leaving));
}

fn is_within_leg(range: f32, leg: Leg) -> bool {
  return range < (1.0 - 4.0 * IN_PLANE) * leg.range;
}

// The range at which a leg crosses the plate, or FAR.
fn plate_crossing_of(id: u32, origin: vec3f, leg: Leg, ends: vec2u) -> f32 {
  let range = plate_intersect(id, origin, leg.direction, ends.x);
  return select(FAR, range, is_within_leg(range, leg) & (id != ends.y));
}

// About the share of a receiver's footprint, times `scale`, that the plate shadows from the leg's far end.
fn plate_coverage(id: u32, at: Receiver, leg: Leg, scale: f32) -> f32 {
  let met = plate_crossing(id, at.point, leg.direction);
  // The filter narrows near the plate, or light would leak under a wall that stands on the floor.
  let width = min(scale * at.footprint.width * (1.0 - met.range / leg.range), 0.25 * met.range);
  let covered = saturate(0.5 + met.within_edges / max(width, NEAREST));
  return select(0.0, covered.x * covered.y, is_within_leg(met.range, leg) & (id != at.body));
}

fn plate_face(id: u32, direction: vec3f) -> Face {
  return Face(faceForward(bodies[id].axis, direction, bodies[id].axis), 0.0);
}

// Lambert's formula gives the form factor of a polygon that is wholly above the surface's horizon. One that is not is
// cut off there as a sphere of that form factor would be (Hill and Heitz 2016).
fn plate_form_factor(id: u32, point: vec3f, normal: vec3f) -> f32 {
  let center = in_plate_axes(id, bodies[id].center - point);
  var corner = bodies[id].half_size;
  var flux = vec3f(0.0);
  for (var edge = 0u; edge < 4u; edge++) {
    let start = unit(center + vec3f(corner, 0.0));
    corner *= select(vec2f(1.0, -1.0), vec2f(-1.0, 1.0), edge % 2u == 0u);
    let end = unit(center + vec3f(corner, 0.0));
    flux += acos(clamp(dot(start, end), -1.0, 1.0)) * unit(cross(start, end));
  }
  flux *= sign(center.z) / (2.0 * PI);
  let size = length(flux);
  return saturate((size * size + dot(flux, in_plate_axes(id, normal))) / (size + 1.0));
}

// The path is a straight line from the receiver's mirror image to the source.
fn plate_reflection(id: u32, source: vec4f, receiver: vec3f) -> Connection {
  let body = bodies[id];
  let local = in_plate_axes(id, receiver - body.center);
  let image = vec3f(local.xy, -local.z);
  let whole = leg_to(vec4f(in_plate_axes(id, source.xyz - source.w * body.center), source.w), image);
  let range = min(abs(local.z) / (abs(whole.direction.z) + ALHAZEN_TINY), FAR);
  let place = image.xy + range * whole.direction.xy;
  let point = body.center + place.x * body.across + place.y * cross(body.axis, body.across);
  var connection = reflection_at(id, point, sign(local.z) * body.axis, source, receiver);
  let are_on_one_side = (local.z * whole.direction.z > 0.0) & (range < whole.range);
  connection.exists = are_on_one_side & all(abs(place) <= body.half_size);
  connection.irradiance = vec3f(select(1.0 / (whole.range * whole.range), 1.0, source.w == 0.0));
  return connection;
}
