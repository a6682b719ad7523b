// Rays from the camera's side, legs of a light's path, and the points where the two meet. A "range" is always a
// distance along one of them, which pbrt calls t.

import package::optics::bokeh::aperture_point;
import package::optics::cone::RayCone;
import package::optics::vector::pixel_noise;
import package::scene::bodies::CAMERA;
import package::scene::camera::{camera, direction_from, on_lens, this_sample};
import package::scene::limits::{FAR, NEAREST};

struct Ray {
  origin: vec3f,
  direction: vec3f,
  cone: RayCone,
  // The id of the body that the ray leaves, so that its origin needs no epsilon. Otherwise CAMERA or NOTHING.
  leaving: u32,
}

// The first sample takes the lens's centre. After that each pixel turns and shifts the points, or a blurred edge would
// show a ghost for each.
fn eye_for(pixel: vec2f) -> vec3f {
  @if(LENS) if this_sample.index > 0u {
    let u = fract(this_sample.lens_point + vec2f(pixel_noise(pixel.yx) / 32.0, pixel_noise(pixel)));
    return on_lens(aperture_point(u.x, u.y, camera.blades));
  }
  return vec3f(0.0);
}

fn camera_ray(pixel: vec2f) -> Ray {
  let eye = eye_for(pixel);
  return Ray(eye, direction_from(eye, pixel + this_sample.jitter), RayCone(0.0, camera.pixel_size), CAMERA);
}

// A straight piece of a path, as seen from its start.
struct Leg {
  direction: vec3f,
  // The range is FAR for a leg to a distant light.
  range: f32,
}

// `end` is a position with w = 1, or the unit direction of a distant light with w = 0.
fn leg_to(end: vec4f, point: vec3f) -> Leg {
  let offset = end.xyz - end.w * point;
  let range = sqrt(dot(offset, offset) + NEAREST * NEAREST);
  return Leg(offset * (1.0 / range), select(range, FAR, end.w == 0.0));
}

// The region that one sample stands for: a ball, drawn out along `elongation`. Caustics are averaged over it.
struct Footprint {
  width: f32,
  elongation: vec3f,
}

// A ray cone's cross-section is drawn out where it meets a surface at a slant.
fn slanted_footprint(direction: vec3f, normal: vec3f, width: f32) -> Footprint {
  return Footprint(width, width * (direction / (dot(direction, normal) - 1e-3) - normal));
}

fn footprint_along(footprint: Footprint, direction: vec3f) -> f32 {
  return length(vec2f(footprint.width, dot(footprint.elongation, direction)));
}

// A point that light arrives at: on a surface, in the haze, or the camera.
struct Receiver {
  point: vec3f,
  // The body that the point lies on, or NOTHING.
  body: u32,
  footprint: Footprint,
}
