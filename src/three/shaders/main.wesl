// What a material's fragment shader calls. The build puts "caustics_" before every name. Vectors are in world space.
//
// The costly loops in this folder repeat their test at their end. A GPU is indifferent, but a software adapter would
// run each body once more with every lane masked, and nested loops multiply that.

import package::optics::vector::{largest, unit};
import package::three::paths::{gather_reflection, gather_refractions};
import package::three::receiver::{combined, eye_receiver, Gathered, Pixel, place_in_picture, Receiver};
import package::three::shadows::receiver_visibility;
import package::three::table::{Ball, glass_pair_count, pair_at, pair_count, to_source};

// A half-float target overflows at 65,504, and tone mapping makes NaN of the infinity.
const BRIGHTEST = 3e4;

fn bounded(light: vec3f) -> vec3f {
  return light * (BRIGHTEST / max(largest(light), BRIGHTEST));
}

// The first pair of a kind, and the one after its last.
fn pair_range(is_glass: bool) -> vec2i {
  return select(vec2i(glass_pair_count(), pair_count()), vec2i(0, glass_pair_count()), is_glass);
}

// One pair's light for the material to shade: its direction in column 0, and its colour in column 1. All the paths
// become one light from their mean direction, which gives the surface the same irradiance. `dx` and `dy` are the
// point's derivatives on the screen, and `is_glass` is a constant.
fn incident_light(
  index: i32, point: vec3f, normal: vec3f, dx: vec3f, dy: vec3f, receives_shadow: bool, is_glass: bool,
) -> mat3x3f {
  let pair = pair_at(index);
  let receiver = Receiver(point, normal, dx, dy, false, Pixel());
  var sum = gather_reflection(pair, receiver);
  if is_glass {
    // Glass of index 1 is invisible: it only gives back what its shadow took.
    if (pair.ball.ior > 1.0) | receives_shadow {
      sum = combined(sum, gather_refractions(pair, receiver));
    }
  }
  if receives_shadow {
    sum.light *= receiver_visibility(pair, point, unit(cross(dx, dy)));
  }
  let direction = unit(sum.heading + 1e-12 * normal);
  return mat3x3f(direction, bounded(sum.light / max(dot(direction, normal), 1e-6)), vec3f());
}

// Other meshes may share a ball's material, so a fragment is told by where it is. The facets lie inside the true
// sphere, and the floor under it faces the other way.
fn is_on(ball: Ball, point: vec3f, normal: vec3f) -> bool {
  let offset = point - ball.center;
  return (length(offset) < 1.001 * ball.radius) & (dot(offset, normal) > 0.0);
}

// A bit for each pair whose ball this point is on.
fn pairs_at(point: vec3f, normal: vec3f) -> u32 {
  var pairs = 0u;
  for (var index = 0; index < pair_count(); index++) {
    pairs |= u32(is_on(pair_at(index).ball, point, normal)) << u32(index);
  }
  return pairs;
}

// Do glints take the place of the highlight that three.js gives this point, for the light in this direction?
fn has_glint(point: vec3f, normal: vec3f, direction: vec3f) -> bool {
  var found = false;
  for (var index = 0; index < pair_count(); index++) {
    let pair = pair_at(index);
    found = is_on(pair.ball, point, normal) & (distance(unit(to_source(pair.emitter, point)), direction) < 2e-3);
    if found | (index + 1 == pair_count()) {
      break;
    }
  }
  return found;
}

// The radiance of the lights' images, if the point is on a ball. `viewer` is as in Pixel, and `is_glass` is a constant.
fn glints(point: vec3f, normal: vec3f, viewer: vec4f, is_glass: bool) -> vec3f {
  let place = place_in_picture(viewer, point);
  let pixel = Pixel(viewer, place, dpdx(place), dpdy(place));
  var radiance = vec3f();
  var pairs = pairs_at(point, normal);
  while pairs != 0u {
    let pair = pair_at(i32(firstTrailingBit(pairs)));
    let eye = eye_receiver(pixel, pair.ball);
    radiance += gather_reflection(pair, eye).light;
    if is_glass {
      // three.js does not draw a light that is seen directly, and so through glass of index 1.
      radiance += gather_refractions(pair, eye).light * f32(pair.ball.ior > 1.0);
    }
    pairs &= pairs - 1u;
    if pairs == 0u {
      break;
    }
  }
  return bounded(radiance);
}
