// Shadow tests, over the bodies of the culling lists. Each gives the share of the light that gets along a leg: none
// past a solid body, and most through a film.

import package::materials::materials::{material_is_film, material_transmittance};
import package::scene::bodies::NOTHING;
import package::scene::culling::{Candidate, candidate_at, candidates, CountedList};
import package::scene::limits::FAR;
import package::scene::ray::{Leg, Receiver};
import package::shapes::connection::Connection;
import package::shapes::shapes::{shape_coverage, shape_crossings, shape_face, shape_occludes};

// Only a film gives a shadow a colour.
@if(FILMS) alias Visibility = vec3f;
@else alias Visibility = f32;

fn is_open(visibility: Visibility) -> bool {
  return any(visibility > Visibility(0.0));
}

// What one body lets along a leg that starts on the body `ends.x` and ends on `ends.y`.
fn past_body(id: u32, origin: vec3f, leg: Leg, ends: vec2u) -> Visibility {
  @if(FILMS) if material_is_film(id) {
    var through = vec3f(1.0);
    for (var ranges = shape_crossings(id, origin, leg, ends); ranges.x < FAR; ranges = vec2f(ranges.y, FAR)) {
      let point = origin + ranges.x * leg.direction;
      through *= material_transmittance(id, point, dot(shape_face(id, point, leg.direction).normal, leg.direction));
    }
    return through;
  }
  return Visibility(f32(!shape_occludes(id, origin, leg, ends)));
}

// What all the bodies let along such a leg.
fn visibility_along(origin: vec3f, leg: Leg, ends: vec2u) -> Visibility {
  var open = Visibility(1.0);
  let list = candidates(ends.x, leg.direction);
  for (var body = candidate_at(list); (body.min_range < leg.range) & is_open(open); body = candidate_at(body.next)) {
    open *= past_body(body.id, origin, leg, ends);
  }
  return open;
}

// The mean of that over a receiver's footprint, past the bodies of a culling list.
fn footprint_visibility(list: u32, at: Receiver, leg: Leg) -> Visibility {
  var open = Visibility(1.0);
  for (var body = candidate_at(list); (body.min_range < leg.range) & is_open(open); body = candidate_at(body.next)) {
    @if(FILMS) if material_is_film(body.id) {
      open *= past_body(body.id, at.point, leg, vec2u(at.body, NOTHING));
      continue;
    }
    open *= 1.0 - shape_coverage(body.id, at, leg);
  }
  return open;
}

// Entry `n` of two lists that are taken as one.
fn candidate_of_both(first: CountedList, second: u32, n: u32) -> Candidate {
  return candidate_at(select(second - first.count, first.start, n < first.count) + n);
}

// What gets along both legs of a connection. `between` lists the bodies that may stand between the light and the
// connection's body. It is short, and so is the list towards the receiver, so they share one loop.
fn connection_visibility(connection: Connection, between: CountedList, receiver: u32) -> Visibility {
  let onward = candidates(connection.body, connection.to_receiver.direction);
  var other = candidate_of_both(between, onward, 0u);
  var open = Visibility(1.0);
  for (var n = 0u; (other.min_range < connection.to_receiver.range) & is_open(open); n++) {
    let is_first = n < between.count;
    let direction = select(connection.to_receiver.direction, connection.to_source.direction, is_first);
    let leg = Leg(direction, select(connection.to_receiver.range, connection.to_source.range, is_first));
    let ends = vec2u(connection.body, select(receiver, NOTHING, is_first));
    open *= past_body(other.id, select(connection.exit, connection.entry, is_first), leg, ends);
    other = candidate_of_both(between, onward, n + 1u);
  }
  return open;
}
