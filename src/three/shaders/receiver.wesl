// Where paths end: on a surface, or in the camera's eye. Each weighs the light that arrives in its own way.

import package::optics::vector::{channel_sum, PI, unit};
import package::three::shadows::{source_visibility, visibility_past_balls};
import package::three::table::{Ball, Pair};

// The standard deviation of a glint's profile, in pixels. Its sum over pixels then hardly depends on where it lies.
const GLINT_WIDTH = 0.75;
// The eye of an orthographic camera is this many radii away. Any further, and f32 would lose its clearance.
const ORTHOGRAPHIC_RADII = 1e3;

// How the camera sees one pixel. Its picture is the unit sphere about the eye, or a plane if it is orthographic.
struct Pixel {
  // A position with w = 1, or the direction to an orthographic camera with w = 0.
  viewer: vec4f,
  // Its place in the picture, and the steps to its neighbours.
  place: vec3f,
  dx: vec3f,
  dy: vec3f,
}

// The point that a material shades.
struct Surface {
  point: vec3f,
  normal: vec3f,
  // The steps to its neighbouring pixels.
  dx: vec3f,
  dy: vec3f,
  // Its highlight shows the light from around this direction. `highlight_width2` is the square of how far around.
  mirror_direction: vec3f,
  highlight_width2: f32,
  receives_shadow: bool,
}

// The eye has only the `point` of a surface, and a surface has no pixel.
struct Receiver {
  surface: Surface,
  is_eye: bool,
  pixel: Pixel,
}

// The sum over some paths. A surface gets irradiance, and the eye a pixel's radiance.
struct Gathered {
  light: vec3f,
  // What the paths add to a surface's highlight, and the sum of their directions, each weighed by that.
  highlight: vec3f,
  heading: vec3f,
}

// How much a surface's highlight shows of the light from a direction, up to 1. It has the shape of a GGX lobe.
fn highlight_weight(surface: Surface, direction: vec3f) -> f32 {
  let offset = direction - surface.mirror_direction;
  let falloff = surface.highlight_width2 / (surface.highlight_width2 + dot(offset, offset));
  return falloff * falloff;
}

// A surface's irradiance, as light from one direction.
fn gathered_from(surface: Surface, direction: vec3f, irradiance: vec3f) -> Gathered {
  let highlight = irradiance * highlight_weight(surface, direction);
  return Gathered(irradiance, highlight, direction * channel_sum(highlight));
}

fn place_in_picture(viewer: vec4f, point: vec3f) -> vec3f {
  return select(point - viewer.xyz * dot(point, viewer.xyz), unit(point - viewer.xyz), viewer.w == 1.0);
}

fn eye_receiver(pixel: Pixel, ball: Ball) -> Receiver {
  let far_off = ball.center + pixel.viewer.xyz * (ORTHOGRAPHIC_RADII * ball.radius);
  var eye = Receiver(Surface(), true, pixel);
  eye.surface.point = select(far_off, pixel.viewer.xyz, pixel.viewer.w == 1.0);
  return eye;
}

// The pixel's radiance, for each unit of irradiance that the eye gets from a point. The profile is Gaussian: it
// has no skirt, so a glint stays a few pixels wide, however far it is overexposed.
fn glint_response(eye: Receiver, point: vec3f) -> f32 {
  let pixel = eye.pixel;
  let offset = place_in_picture(pixel.viewer, point) - pixel.place;
  let area = length(cross(pixel.dx, pixel.dy)) + 1e-30;
  let range = distance(point, eye.surface.point);
  let solid_angle = select(area / (range * range), area, pixel.viewer.w == 1.0);
  // The offset in pixels, by Cramer's rule: away from the picture's centre, the steps are not at right angles.
  let across = vec2f(length(cross(offset, pixel.dy)), length(cross(offset, pixel.dx))) / area;
  let twice_variance = 2.0 * GLINT_WIDTH * GLINT_WIDTH;
  return exp(-dot(across, across) / twice_variance) / (PI * twice_variance * solid_angle);
}

// What the receiver gets of a beam with this irradiance across it, which meets and leaves the ball at these normals.
fn receive(receiver: Receiver, pair: Pair, entry: vec3f, exit: vec3f, irradiance: vec3f) -> Gathered {
  let ball = pair.ball;
  let point = ball.center + ball.radius * exit;
  // The depth test hides a glint that is behind something.
  let surface = receiver.surface;
  let end = select(surface.point, point, receiver.is_eye);
  let past_balls = visibility_past_balls(pair, ball.center + ball.radius * entry, point, end);
  let beam = irradiance * (source_visibility(pair, entry) * past_balls);
  if receiver.is_eye {
    return Gathered(beam * glint_response(receiver, point), vec3f(), vec3f());
  }
  let direction = unit(point - surface.point);
  return gathered_from(surface, direction, beam * saturate(dot(surface.normal, direction)));
}

fn scaled(sum: Gathered, factor: f32) -> Gathered {
  return Gathered(sum.light * factor, sum.highlight * factor, sum.heading * factor);
}

fn combined(first: Gathered, second: Gathered) -> Gathered {
  return Gathered(first.light + second.light, first.highlight + second.highlight, first.heading + second.heading);
}
