// Where paths end: on a surface, or in the camera's eye. Each weighs the light that arrives in its own way.

import package::optics::vector::{channel_sum, PI, unit};
import package::three::shadows::{balls_occlude, source_visibility};
import package::three::table::{Ball, Pair};

// The width of a glint's profile, in pixels. At this width its sum over pixels hardly depends on where it lies.
const GLINT_WIDTH = 2.0;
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

struct Receiver {
  point: vec3f,
  // Of a surface, with the steps to its neighbouring pixels.
  normal: vec3f,
  dx: vec3f,
  dy: vec3f,
  is_eye: bool,
  pixel: Pixel,
}

// The sum over some paths. A surface gets irradiance, and the eye a pixel's radiance.
struct Gathered {
  light: vec3f,
  // The sum of the directions that it came from, each weighed by its light.
  heading: vec3f,
}

fn place_in_picture(viewer: vec4f, point: vec3f) -> vec3f {
  return select(point - viewer.xyz * dot(point, viewer.xyz), unit(point - viewer.xyz), viewer.w == 1.0);
}

fn eye_receiver(pixel: Pixel, ball: Ball) -> Receiver {
  let far_off = ball.center + pixel.viewer.xyz * (ORTHOGRAPHIC_RADII * ball.radius);
  return Receiver(select(far_off, pixel.viewer.xyz, pixel.viewer.w == 1.0), vec3f(), vec3f(), vec3f(), true, pixel);
}

// The pixel's radiance, for each unit of irradiance that the eye gets from a point. The profile is Moffat's, with
// beta = 3: its skirt keeps a glint round and soft, however far its core is overexposed.
fn glint_response(eye: Receiver, point: vec3f) -> f32 {
  let pixel = eye.pixel;
  let offset = place_in_picture(pixel.viewer, point) - pixel.place;
  let area = length(cross(pixel.dx, pixel.dy)) + 1e-30;
  let range = distance(point, eye.point);
  let solid_angle = select(area / (range * range), area, pixel.viewer.w == 1.0);
  // The offset in pixels, by Cramer's rule: away from the picture's centre, the steps are not at right angles.
  let across = vec2f(length(cross(offset, pixel.dy)), length(cross(offset, pixel.dx))) / area;
  let falloff = 1.0 / (1.0 + dot(across, across) / (GLINT_WIDTH * GLINT_WIDTH));
  return 2.0 * falloff * falloff * falloff / (PI * GLINT_WIDTH * GLINT_WIDTH * solid_angle);
}

// What the receiver gets of a beam with this irradiance across it, which meets and leaves the ball at these normals.
fn receive(receiver: Receiver, pair: Pair, entry: vec3f, exit: vec3f, irradiance: vec3f) -> Gathered {
  let ball = pair.ball;
  let point = ball.center + ball.radius * exit;
  // The depth test hides a glint that is behind something.
  let end = select(receiver.point, point, receiver.is_eye);
  let is_blocked = balls_occlude(pair, ball.center + ball.radius * entry, point, end);
  let beam = irradiance * select(source_visibility(pair, entry), 0.0, is_blocked);
  if receiver.is_eye {
    return Gathered(beam * glint_response(receiver, point), vec3f());
  }
  let direction = unit(point - receiver.point);
  let light = beam * saturate(dot(receiver.normal, direction));
  return Gathered(light, direction * channel_sum(light));
}

fn combined(first: Gathered, second: Gathered) -> Gathered {
  return Gathered(first.light + second.light, first.heading + second.heading);
}
