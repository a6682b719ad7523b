// The lights' images in the balls, which take the place of three.js's highlights.

import package::optics::vector::unit;
import package::three::paths::{gather_reflection, gather_refractions};
import package::three::receiver::{eye_receiver, Pixel, place_in_picture};
import package::three::table::{GLASS_GLINTS, glint_scale, has_part, Pair, pair_at, pair_count, to_source};

// Other meshes may share a ball's material, so a fragment is told by where it is. The facets lie inside the true
// sphere, and the floor under it faces the other way.
fn shows_glints(pair: Pair, point: vec3f, normal: vec3f) -> bool {
  let offset = point - pair.ball.center;
  return (length(offset) < 1.01 * pair.ball.radius) & (dot(offset, normal) > 0.0) & (pair.glint_share > 0.0);
}

// How much the glints replace of the highlight that three.js gives this point, for the light in this direction.
fn replaced_highlight(point: vec3f, normal: vec3f, direction: vec3f) -> f32 {
  var share = 0.0;
  for (var index = 0; index < pair_count(); index++) {
    let pair = pair_at(index);
    let is_its_light = distance(unit(to_source(pair.emitter, point)), direction) < 2e-3;
    share = pair.glint_share * f32(shows_glints(pair, point, normal) & is_its_light);
    if (share > 0.0) | (index + 1 == pair_count()) {
      break;
    }
  }
  return share;
}

// A bit for each pair whose glints this point shows.
fn pairs_at(point: vec3f, normal: vec3f) -> u32 {
  var pairs = 0u;
  for (var index = 0; index < pair_count(); index++) {
    pairs |= u32(shows_glints(pair_at(index), point, normal)) << u32(index);
    if index + 1 == pair_count() {
      break;
    }
  }
  return pairs;
}

// `viewer` is as in Pixel.
fn glint_radiance(point: vec3f, normal: vec3f, viewer: vec4f) -> vec3f {
  let place = place_in_picture(viewer, point);
  let pixel = Pixel(viewer, place, dpdx(place), dpdy(place));
  var radiance = vec3f();
  var pairs = pairs_at(point, normal);
  while pairs != 0u {
    let pair = pair_at(i32(firstTrailingBit(pairs)));
    let eye = eye_receiver(pixel, pair.ball);
    radiance += pair.glint_share * gather_reflection(pair, eye).light;
    if has_part(GLASS_GLINTS) {
      radiance += pair.glint_share * gather_refractions(pair, eye).light;
    }
    pairs &= pairs - 1u;
    if pairs == 0u {
      break;
    }
  }
  return radiance * glint_scale();
}
