// The floor: an endless level plane. It has one side, so from below it is not there.

import package::optics::solver::ALHAZEN_TINY;
import package::scene::bodies::FLOOR;
import package::scene::limits::FAR;
import package::scene::ray::{Leg, leg_to};
import package::shapes::connection::Connection;

const UP = vec3f(0.0, 1.0, 0.0);

struct Ground {
  // The height is below -FAR when there is no floor.
  height: f32,
  // 1 if the floor has no specular lobe, and otherwise 0.
  matte: f32,
}

// The uniform is called `ground` because `floor` is a built-in function.
@group(0) @binding(7) var<uniform> ground: Ground;

// The range to the floor, or FAR.
fn floor_intersect(origin: vec3f, direction: vec3f) -> f32 {
  let height = origin.y - ground.height;
  return select(FAR, height / (abs(direction.y) + ALHAZEN_TINY), height > 0.0 && height < -direction.y * FAR);
}

// The point's mirror image in the floor if `mirrored`, and otherwise the point itself.
fn floor_image(point: vec3f, mirrored: bool) -> vec3f {
  return vec3f(point.x, select(point.y, 2.0 * ground.height - point.y, mirrored), point.z);
}

fn floor_image_direction(direction: vec3f, mirrored: bool) -> vec3f {
  return vec3f(direction.x, select(direction.y, -direction.y, mirrored), direction.z);
}

// The method of images: the path is a straight line from the source to the receiver's image.
fn floor_reflection(source: vec4f, receiver: vec3f) -> Connection {
  let whole = leg_to(source, floor_image(receiver, true));
  let down = floor_image_direction(whole.direction, true);
  let range = floor_intersect(receiver, down);
  let point = vec3f(receiver.x + range * down.x, ground.height, receiver.z + range * down.z);
  let to_source = Leg(whole.direction, max(whole.range - range, 0.0));
  let irradiance = vec3f(select(1.0 / (whole.range * whole.range), 1.0, source.w == 0.0));
  return Connection(range < FAR, FLOOR, point, point, to_source, Leg(-down, range), UP, -down.y, irradiance, 0u, 0.0);
}
